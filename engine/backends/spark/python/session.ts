// All that happens once, around a Python job's passes: starting Spark, loading the data, and the job's two hooks.
import { rm } from 'node:fs/promises'
import { basename, dirname, resolve } from 'node:path'
import { readJobSource } from '../../threads/job/compile.ts'
import {
  chooseVariants,
  noData,
  offeredVariants,
  ON_SPARK,
  withDefaults,
} from '../../../measuring/variant-names.ts'
import type { Comparison, Settings } from '../../../model/comparison.ts'
import { InputError } from '../../../model/errors.ts'
import { liveTask } from '../../../model/live.ts'
import { DEFAULTS } from '../../../model/request-limits.ts'
import { isAddress } from '../../../model/file-kinds.ts'
import type { CompareRequest } from '../../../model/request.ts'
import type { Run } from '../../../model/run.ts'
import { MB } from '../../../model/units.ts'
import type { Runtime, RunObserver } from '../../../processes/runtime.ts'
import { makeScratchFolder } from '../../../processes/scratch.ts'
import { LogFollower } from '../submit/log-follower.ts'
import type { PassKind, PassOutcome, PythonFailure } from '../protocol.ts'
import { Submission } from '../submit/submission.ts'
import { datasetForSpark } from '../dataset.ts'

/** After the deadline, tasks get this long to report before their jobs are cancelled. */
const REPORTING_MS = 3000
const PRINT_CHARACTERS = 4096
/** A local application needs no port that another machine can reach. */
const LOCAL_CONF = {
  'spark.ui.enabled': 'false',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.driver.host': '127.0.0.1',
}

export interface SparkPass extends PassOutcome {
  /** What Spark's own log says of it. */
  logged: Run
}

interface PassOptions {
  leftMs?: number
  prints?: boolean
  onProgress(fraction: number): void
}

export interface PythonJob extends Required<Pick<Comparison, 'job' | 'dataset'>> {
  spark: Submission
  settings: Omit<Settings, 'workers'> & { batchSize: number }
  variants: string[]
  ownVariants: string[]
  hasTeardown: boolean
  scratchFolder: string
  /** Complete only once `withPythonJob` has returned. */
  warnings: string[]
  pass(variant: string, kind: PassKind, options: PassOptions): Promise<SparkPass>
}

function masterOf({ master, workers, conf }: CompareRequest): string {
  const named = master ?? conf?.['spark.master']
  if (named && workers)
    throw new InputError(
      `The master ${named} decides how many cores there are, so workers cannot be set too.`,
    )
  return named ?? `local[${workers ?? '*'}]`
}

export async function withPythonJob<T>(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
  use: (job: PythonJob) => Promise<T>,
): Promise<T> {
  const job = {
    name: basename(request.job),
    path: request.job,
    source: request.source ?? readJobSource(request.job),
  }
  const { name } = job
  const master = masterOf(request)
  const conf = { ...(/^local(\[|$)/.test(master) && LOCAL_CONF), ...request.conf }
  const {
    repeats,
    partitionBy,
    read,
    batchSize = DEFAULTS.batchSize,
    budgetSeconds = DEFAULTS.sparkBudgetSeconds,
  } = request
  const timeoutMs = Math.max(budgetSeconds, DEFAULTS.sparkBudgetSeconds) * 1000
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  const starting = (): void => observer.onProgress?.({ phase: 'starting', name: 'Spark' })
  let closing: Submission | undefined
  try {
    starting()
    const spark = (closing = await Submission.start(
      'run_job.py',
      { name, scratchFolder },
      { ...request, master, conf },
      runtime,
      observer,
    ))
    const facts = await spark.call(
      'import_job',
      { path: job.path, source: job.source, folder: scratchFolder },
      { doing: `Loading ${name}`, timeoutMs },
    )
    const { ownVariants, exports } = facts
    const offered = withDefaults(
      name,
      offeredVariants(exports, ownVariants, ON_SPARK),
      facts.compare ?? undefined,
    )
    const variants = chooseVariants(name, offered, request.variants, ON_SPARK)
    const own = typeof facts.data === 'string' ? facts.data : undefined
    const data = request.data ?? (own && (isAddress(own) ? own : resolve(dirname(job.path), own)))
    if (!data && !facts.data && variants.some((variant) => !ownVariants.includes(variant)))
      throw new InputError(noData(name))

    const asked = { ...request, data, partitions: request.partitions ?? facts.partitions ?? undefined }
    const { start, summary } = await datasetForSpark(asked, scratchFolder, runtime, observer)
    starting()
    const { partitions, ...loaded } = await spark.call('start', start, {
      doing: `Starting ${name} on Spark`,
      timeoutMs,
    })
    const { rows, columns, fingerprint } = summary ?? loaded
    const path = data && spark.secrets.hide(data)
    const dataset = {
      name: summary?.name ?? path ?? "the job's data",
      path: summary?.path ?? path,
      rows,
      columns,
      fingerprint,
    }
    const heapLimitMb = request.heapLimitMb ?? facts.heapLimitMb ?? undefined
    const log = new LogFollower()
    let passes = 0

    async function pass(
      variant: string,
      kind: PassKind,
      { leftMs, prints, onProgress }: PassOptions,
    ): Promise<SparkPass> {
      const orders = {
        variant,
        kind,
        batch_size: batchSize,
        seconds: leftMs === undefined ? null : leftMs / 1000,
        heap_limit_bytes: heapLimitMb ? heapLimitMb * MB : null,
        print_characters: prints ? PRINT_CHARACTERS : 0,
      }
      onProgress(0)
      const outcome = await spark.call('run_pass', orders, {
        doing: variant,
        timeoutMs: leftMs && leftMs + REPORTING_MS,
        onProgress,
      })
      let room = 4 * PRINT_CHARACTERS
      for (const { printed, partition } of [...outcome.reports, outcome.failure ?? {}] as PythonFailure[]) {
        if (printed && room > 0) observer.onJobOutput?.(printed, { variant, partition })
        room -= printed?.length ?? 0
      }
      const logged = await log.runOf(outcome.log)
      const tasks = logged.stages.flatMap((stage, index) => stage.tasks.map((task) => liveTask(task, index)))
      observer.onTasks?.({ variant, pass: ++passes, tasks })
      return { ...outcome, logged }
    }

    const settings = {
      ...{ partitions, partitionBy, read, repeats, batchSize, heapLimitMb, budgetSeconds },
      master: spark.secrets.hide(master),
      conf: spark.secrets.settings,
    }
    const warnings = [...(summary?.warnings ?? [])]
    const hasTeardown = exports.includes('teardown')
    try {
      return await use({
        job,
        dataset,
        spark,
        settings,
        variants,
        ownVariants,
        hasTeardown,
        scratchFolder,
        warnings,
        pass,
      })
    } finally {
      const ending = {
        doing: `after_all in ${name}`,
        always: true,
        timeoutMs: observer.signal?.aborted ? 400 : timeoutMs,
      }
      if (exports.includes('after_all'))
        await spark.call('after_all', {}, ending).catch((error: Error) => warnings.push(error.message))
    }
  } finally {
    await closing?.close()
    await rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 })
  }
}
