import type { Passes, PassKind, PassLimits, Point, VariantRunner } from '../../measuring/backend.ts'
import type { Settings } from '../../model/comparison.ts'
import { Cancelled, InputError } from '../../model/errors.ts'
import { liveTask } from '../../model/live.ts'
import { runError } from '../../model/run-error.ts'
import type { RunError } from '../../model/run.ts'
import { formatBytes, MB } from '../../model/units.ts'
import type { PythonFailure } from '../../recordings/probe-report.ts'
import * as reported from '../../recordings/task-reports.ts'
import {
  type AnsweredPass,
  assembleRun,
  isUnfinished,
  type JobFacts,
  type SparkPass,
  tasksOf,
} from './assemble-run.ts'
import { markLeaks } from './jvm/leaks.ts'
import { asJvmRun } from './jvm/jvm-run.ts'
import type { LogFollower } from './submit/log-follower.ts'
import type { Submission } from './submit/submission.ts'

/** After the deadline, tasks get this long to report before their jobs are cancelled. */
const REPORTING_MS = 3000
const PRINT_CHARACTERS = 4096
/** What Python says when a reduction or a first record is asked of nothing. */
const MAY_BE_EMPTY = /empty|StopIteration|out of range|not enough values|division|NoneType/

export interface RunnerScope {
  spark: Submission
  log: LogFollower
  job: JobFacts
  /** Its `workers` follow the cores that Spark's log shows. */
  settings: Settings & Point
  isOwn: boolean
  /** Cuts the dataset for this setting, if another has been run since. */
  prepare(): Promise<void>
}

/** Runs one variant's passes in the application that all variants share. */
export class SparkRunner implements VariantRunner<AnsweredPass> {
  private readonly variant: string
  private readonly scope: RunnerScope

  constructor(variant: string, scope: RunnerScope) {
    this.variant = variant
    this.scope = scope
  }

  /** The record that was read last is named only if no function before the failure can have held several. */
  private blamed(failure: PythonFailure, { operators }: SparkPass): PythonFailure {
    const holds = this.scope.isOwn
      ? operators.some((name) => /Partition|glom/.test(name))
      : /batch|Pandas/.test(this.variant)
    const isSure = !holds || failure.isArgument
    return isSure ? failure : { ...failure, record: undefined, recordIndex: undefined }
  }

  private errorOf(label: string, pass: SparkPass): RunError | undefined {
    const breach = tasksOf(pass)
      .flat()
      .find(({ reports }) => reports.some(({ breachBytes }) => breachBytes))
    if (breach) {
      const [live, limit] = [
        reported.total(breach.reports, (r) => r.breachBytes),
        (this.scope.settings.heapLimitMb ?? 0) * MB,
      ].map(formatBytes)
      const message = `its ${this.scope.job.isJvm ? 'collections' : 'Python heap'} reached ${live}, past the heap limit of ${limit}`
      return runError(label, { kind: 'heap-limit', partition: breach.task.partition, message })
    }
    // An action such as `reduce` may fail only because its input was cut short.
    if (!pass.failure || pass.reports.some(({ stopped }) => stopped)) return undefined
    return reported.pythonError(label, this.blamed(pass.failure, pass), this.scope.spark.secrets)
  }

  private async ask(
    kind: PassKind,
    { label, timeoutMs, prints, onProgress, onTasks }: PassLimits,
  ): Promise<SparkPass> {
    const { spark, log, settings, prepare } = this.scope
    const { batchSize, heapLimitMb, partitionBy } = settings
    const leftMs = Number.isFinite(timeoutMs) ? timeoutMs : undefined
    await prepare()
    const config = {
      variant: this.variant,
      kind,
      batch_size: batchSize,
      seconds: leftMs === undefined ? null : leftMs / 1000,
      heap_limit_bytes: heapLimitMb ? heapLimitMb * MB : null,
      print_characters: prints ? PRINT_CHARACTERS : 0,
      key_column: partitionBy?.kind === 'hash' ? partitionBy.column : null,
    }
    const calling = { doing: label, timeoutMs: leftMs && leftMs + REPORTING_MS, onProgress }
    const { wallMs, ...outcome } = await spark.call('run_pass', config, calling)
    if (this.scope.job.isJvm) markLeaks(outcome.reports)
    let room = 4 * PRINT_CHARACTERS
    for (const { printed, partition } of [...outcome.reports, outcome.failure ?? {}] as PythonFailure[]) {
      if (printed && room > 0) spark.observer.onJobOutput?.(printed, { variant: label, partition })
      room -= printed?.length ?? 0
    }
    const logged = await log.runOf(outcome.log)
    settings.workers = logged.cores ?? settings.workers
    onTasks?.(logged.stages.flatMap((stage, index) => stage.tasks.map((task) => liveTask(task, index))))
    return { ...outcome, elapsedMs: Math.round(wallMs * 10) / 10, logged }
  }

  async pass(kind: PassKind, limits: PassLimits): Promise<AnsweredPass> {
    let answer: SparkPass
    try {
      answer = await this.ask(kind, limits)
    } catch (error) {
      if (error instanceof Cancelled) return {}
      if (error instanceof InputError)
        return { error: runError(limits.label, { kind: 'crash', message: error.message }) }
      throw error
    }
    if (isUnfinished(answer)) return { spark: answer, error: this.errorOf(limits.label, answer) }
    const { elapsedMs: wallMs, fingerprint, recordsOut: records = 0, preview, outputPath, number } = answer
    const release = (): Promise<void> =>
      this.scope.spark.call('release', { capture: number }, { doing: 'Clearing up' }).catch(() => {})
    return {
      spark: answer,
      wallMs,
      output: fingerprint && { records, fingerprint, preview },
      files: outputPath === undefined ? undefined : [outputPath],
      release: kind === 'capture' ? release : undefined,
    }
  }

  needsDiagnosis({ spark: pass }: AnsweredPass): boolean {
    const { partition, message = '', emptyPartition } = pass?.failure ?? {}
    const hasPartitionFunction = pass?.operators.some((name) => name.includes('Partition')) ?? false
    return (
      this.scope.isOwn &&
      hasPartitionFunction &&
      partition !== undefined &&
      !emptyPartition &&
      MAY_BE_EMPTY.test(message)
    )
  }

  toRun(passes: Passes<AnsweredPass>): ReturnType<typeof assembleRun> {
    const run = assembleRun(passes, this.scope.job)
    return this.scope.job.isJvm ? asJvmRun(run, this.variant, passes) : run
  }
}
