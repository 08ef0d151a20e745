// One run of a program, from Spark's log of its tasks and the probe's reports of them.
import { sitesOf } from '../../analysis/sites.ts'
import { highest, sum } from '../../analysis/statistics.ts'
import type { ProgramOutput } from '../../model/program.ts'
import type { Run, Stage, Task } from '../../model/run.ts'
import type { Site } from '../../model/site.ts'
import type { SqlPlan } from '../../model/spark.ts'
import { countOf, MB } from '../../model/units.ts'
import type { ProgramFacts, TaskReport } from '../probe-report.ts'
import * as reported from '../task-reports.ts'
import { linesOf, profileOf } from './profile.ts'
import { logFromReports } from './reported-log.ts'
import { stepKey, stepsOf } from './steps.ts'
import { programEvidence, unreportedIn } from './unreported.ts'

/** Resident memory moves by less than this for reasons of its own. */
const MIN_HELD_BYTES = 8 * MB

/** Stages of a later SparkContext, numbered and timed on from those of the earlier ones. */
function after(earlier: Stage[], stages: Stage[], firstQuery: number): Stage[] {
  if (earlier.length === 0) return stages
  const ids = highest(earlier.map(({ id }) => id)) + 1
  const ms = highest(earlier.map(({ spark }) => spark?.endMs ?? 0))
  const later = <T extends { startMs: number; endMs: number }>(span: T): T => ({
    ...span,
    startMs: span.startMs + ms,
    endMs: span.endMs + ms,
  })
  return stages.map(({ spark, ...stage }) => ({
    ...stage,
    id: stage.id + ids,
    spark: spark && {
      ...later(spark),
      query: spark.query === undefined ? undefined : spark.query + firstQuery,
    },
    tasks: stage.tasks.map(later),
  }))
}

/** Without the operator that the probe added in order to hash a write. */
function asWritten(plan: SqlPlan): SqlPlan {
  const at = plan.nodes.findIndex(({ name }) => name === 'CollectMetrics')
  if (at < 0) return plan
  const below = plan.nodes.slice(at + 1).map((node) => ({ ...node, depth: node.depth - 1 }))
  return { ...plan, nodes: [...plan.nodes.slice(0, at), ...below] }
}

function taskOf(pair: reported.ReportedTask, unreported: boolean): Task {
  const task = { ...reported.withCounts(pair), peakPythonResidentBytes: reported.peakOf(pair) }
  const held = task.held && task.held.bytes >= MIN_HELD_BYTES ? task.held : undefined
  return unreported
    ? { ...task, held, unreported, setups: undefined, teardowns: undefined }
    : { ...task, held }
}

/** As in `count at etl.py:9`, or `count` where Spark knows no line of the user's. */
function actionOf({ name = '' }: Stage): string {
  return name.replace(/ at (.*[\\/])?([^\\/]*)$/, (_, __, place: string) =>
    /^(\w*Impl|CompletableFuture|\w*Executor|FutureTask|PythonRDD)\.(java|scala):|^</.test(place)
      ? ''
      : ` at ${place}`,
  )
}

function named(stage: Stage, pairs: reported.ReportedTask[]): Stage {
  const steps = pairs.flatMap(({ reports }) => reports.flatMap((report) => report.steps))
  const functions = [...new Set(steps.map(({ name, place }) => (place ? `${name} (${place})` : name)))]
  if (functions.length === 0) return stage
  return { ...stage, name: `${actionOf(stage)}: ${functions.join(' → ')}`, functions }
}

function writesOutsideSpark(sites: Site[]): ProgramOutput[] {
  const places = new Map(sites.filter(({ writes }) => writes).map(({ place, call }) => [place, call]))
  return [...places].map(([place, action]) => ({ action, place, unseen: 'it writes outside Spark' }))
}

/** `sparkLogs` has an entry for each of the program's contexts. One that could not start has no log. */
export function programRun(variant: string, facts: ProgramFacts, sparkLogs: (Run | undefined)[]): Run {
  const logs = sparkLogs.map((log, at) =>
    log?.stages.length ? log : (logFromReports(facts.contexts[at].reports) ?? log),
  )
  const [stages, pairs, plans]: [Stage[], reported.ReportedTask[], SqlPlan[]] = [[], [], []]
  const actions = new Map<TaskReport, string>()
  for (const [index, { reports, silentTasks }] of facts.contexts.entries()) {
    const firstQuery = plans.length > 0 ? highest(plans.map(({ id }) => id)) + 1 : 0
    const own = after(stages, logs[index]?.stages ?? [], firstQuery)
    for (const plan of logs[index]?.spark?.sqlPlans ?? [])
      plans.push({ ...(facts.outputs ? asWritten(plan) : plan), id: plan.id + firstQuery })
    const known = {
      silentTasks: silentTasks && new Set(silentTasks),
      isBlock: facts.isBlock,
      jvm: facts.jvm,
    }
    for (const [at, ofStage] of reported.reportedTasks(own, reports).entries()) {
      for (const pair of ofStage) {
        pairs.push(pair)
        for (const report of pair.reports) {
          // A worker also ends in an exception when Spark has read enough, and then its task succeeds.
          report.failed = pair.task.status === 'failed'
          actions.set(report, actionOf(own[at]))
        }
      }
      const isUnreported = unreportedIn(ofStage, own[at], plans, known)
      const tasks = ofStage.map((pair) => taskOf(pair, isUnreported(pair)))
      stages.push(reported.withoutTraceback(named({ ...own[at], tasks }, ofStage)))
    }
  }
  const reports = facts.contexts.flatMap((context) => context.reports)
  const steps = stepsOf(reports, (report) => actions.get(report) ?? 'an action')
  const stepIndexes = new Map([...steps.keys()].map((key, index) => [key, index]))
  const sites = sitesOf(
    reports.flatMap((report) =>
      report.sites.map(({ places = [], ...tally }) => {
        const step = report.steps.find((one) => one.step === tally.step)
        const via = places.length > 1 ? places : undefined
        return { ...tally, via, failed: report.failed, step: step && stepIndexes.get(stepKey(step)) }
      }),
    ),
  )
  const connecting = sites.filter(({ connection }) => connection).sort((a, b) => b.calls - a.calls)
  const peaks = pairs.flatMap((pair) => reported.peakOf(pair) ?? [])
  const read = logs.filter((log) => log !== undefined)
  const busyMs = sum(read.map(({ wallMs }) => wallMs?.median ?? 0))
  const silent = stages.flatMap(({ tasks }) => tasks.filter(({ unreported }) => unreported))
  const unreported = (facts.failure ? silent : silent.filter(({ status }) => status === 'ok')).length
  const setupsOf = (hasFailed: boolean): number =>
    reported.total(reports, ({ setups, failed }) => (failed === hasFailed ? setups : 0))
  const profile = profileOf(facts.profile ? [{ stacks: facts.profile }] : reports)
  const failures = read.flatMap(({ failures = [] }) => failures)
  return {
    variant,
    status: 'ok',
    passes: 1,
    warnings: facts.warnings?.length ? facts.warnings : undefined,
    setups:
      unreported > 0 || facts.unwatched?.length || facts.files?.length === 0 ? undefined : setupsOf(false),
    shuffledBytes: sum(read.map(({ shuffledBytes = 0 }) => shuffledBytes)),
    wallMs: busyMs > 0 ? { median: busyMs, samples: [busyMs] } : undefined,
    peakPythonResidentBytes: peaks.length > 0 ? highest(peaks) : undefined,
    heap: reported.memoryOf(pairs, 'used'),
    spark: { settings: {}, ...read[0]?.spark, log: variant, ended: true, source: 'script', sqlPlans: plans },
    ...programEvidence(
      reports,
      unreported,
      logs.every((log, at) => log === sparkLogs[at]),
      facts,
    ),
    cores: read[0]?.cores,
    failures: failures.length > 0 ? failures : undefined,
    sites,
    lines: linesOf(profile),
    profile,
    steps: [...steps.values()],
    outputs: facts.outputs && [...facts.outputs, ...writesOutsideSpark(sites)],
    sources: facts.sources,
    schemas: facts.schemas?.length ? facts.schemas : undefined,
    signs: reported.misusesOf(reports, facts.failure),
    python: {
      perRecordSetups: sum(connecting.map(({ perRecordCalls = 0 }) => perRecordCalls)),
      failedSetups: setupsOf(true) || undefined,
      setupPlace: connecting[0]?.place,
    },
    stages,
  }
}

export function programWarnings({ variant, stages, status, unseen, warnings = [] }: Run): string[] {
  const silent = stages.flatMap(({ tasks }) =>
    tasks.filter((task) => task.unreported && task.status !== 'ok'),
  )
  return [
    ...warnings,
    status === 'ok' && stages.length === 0 && `${variant} ran no Spark job, so there is nothing to show.`,
    unseen?.setups !== undefined && `${variant}: ${unseen.setups}`,
    silent.length > 0 &&
      `In ${variant}, the connections and memory of ${countOf(silent.length, 'task')} that did not succeed are not counted.`,
  ].filter((warning) => warning !== false)
}
