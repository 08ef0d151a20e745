import type { EvidenceKind } from '../model/evidence.ts'
import type { Run, Stage, Task } from '../model/run.ts'
import { sum } from './statistics.ts'

export function tasksOf(run: Run): Task[] {
  return run.stages.flatMap(({ tasks }) => tasks)
}

/** The time of all tasks together, in the pass that the run shows. */
export function taskMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ runMs }) => runMs))
}

/** The part of that which went into setups and teardowns. */
export function setupMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ setupMs = 0, teardownMs = 0 }) => setupMs + teardownMs))
}

/** The same with what fresh resources cost outside those calls. */
export function setupCostMsOf(run: Run): number {
  return setupMsOf(run) + firstUseMsOf(run)
}

export function firstUseMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ firstUseMs = 0 }) => firstUseMs))
}

/** The tasks' time without Spark's fixed cost for each, which more records would dwarf. */
export function workMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ runMs, pythonMs }) => pythonMs ?? runMs))
}

export function hasEvidence({ evidence = [] }: Run, kind: EvidenceKind): boolean {
  return evidence.includes(kind)
}

export function operatorsOf({ plan, python }: Run): string[] {
  return python?.operators ?? plan?.steps.map(({ operator }) => operator) ?? []
}

export function isBuiltin(run: Run): boolean {
  return run.python?.builtin ?? run.spark?.jvm?.builtin ?? operatorsOf(run).includes('sql')
}

/** An event log or an unchanged script: one whole application, and no passes. */
export function isApplication({ spark }: Run): boolean {
  return spark !== undefined && spark.source !== 'job'
}

/**
 * The stages whose shape says something about the job. A stage that only deals its input out again is the cure
 * for a bad shape, and `take` and `builtin` choose their own tasks.
 */
export function workingStages(run: Run): Stage[] {
  if (run.status !== 'ok' || isBuiltin(run)) return []
  const callsJob = (stage: Stage): boolean =>
    run.plan?.steps.some((step) => step.stage === stage.id && step.calls) ?? true
  // Failed and repeated attempts would count a partition twice.
  const stages = run.stages.map((stage) => ({
    ...stage,
    tasks: stage.tasks.filter(({ status }) => status === 'ok'),
  }))
  return stages.filter(
    (stage) =>
      stage.tasks.length > 0 &&
      (stage.spark?.status ?? 'ok') === 'ok' &&
      stage.name !== 'take' &&
      !stage.spark?.housekeeping &&
      stage.purpose !== 'count' &&
      (stage.purpose !== 'shuffle' || stage.name !== 'repartition' || callsJob(stage)),
  )
}

/** The language in which a fix is shown first. */
export function languageOf(runs: Run[]): 'typescript' | 'pyspark' | 'scala' {
  return runs[0].spark?.jvm ? 'scala' : runs[0].spark ? 'pyspark' : 'typescript'
}

/** An application has its own date, which may be long before its log was opened. */
export function dateOf(run: Run, createdAt: string): string {
  return (isApplication(run) && run.spark?.startedAt) || createdAt
}
