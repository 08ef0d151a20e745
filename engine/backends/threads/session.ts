// All that happens once, around a job's passes: compiling it, loading its data, and its two hooks.
import { mkdirSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { pinned } from '../../datasets/pin.ts'
import { changeSince, versionAt } from '../../datasets/source-version.ts'
import type { StoredDataset } from '../../datasets/stored-dataset.ts'
import { type CompiledJob, compileJob } from './job/compile.ts'
import { Sidecar } from './sidecar/sidecar.ts'
import { chooseVariants, noData } from '../../measuring/variant-names.ts'
import type { Settings } from '../../model/comparison.ts'
import { InputError } from '../../model/errors.ts'
import { isAddress } from '../../model/file-kinds.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import type { CompareRequest } from '../../model/request.ts'
import { MB } from '../../model/units.ts'
import { arrangeDataset, loadFile } from '../../commands/open-dataset.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import { makeScratchFolder } from '../../processes/scratch.ts'
import { MIN_START_MS } from './runner.ts'
import type { VariantSpec } from './protocol.ts'

/** After Cancel, `afterAll` gets only this long. */
const HURRIED_MS = 400

/** What a sweep varies. */
export type Point = Required<Pick<Settings, 'partitions' | 'workers' | 'batchSize'>>

export interface Setting {
  settings: Settings & Point
  specFor(variant: string): VariantSpec
}

export interface PreparedJob {
  job: CompiledJob
  dataset: StoredDataset
  variants: string[]
  hasTeardown: boolean
  /** Things that went wrong around the passes. Complete only once `withPreparedJob` has returned. */
  warnings: string[]
  /** The request's own setting, or that with some changes. */
  at(change?: Partial<Point>): Promise<Setting>
}

function refuseSparkSettings({ job, master, conf, sparkSubmit, data }: CompareRequest): void {
  const what =
    data && isAddress(data) ? 'A dataset at an address' : (master ?? conf ?? sparkSubmit) && 'A Spark setting'
  if (what)
    throw new InputError(
      `${what} needs a Python job, because ${basename(job)} runs on this machine's threads.`,
    )
}

export async function withPreparedJob<T>(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
  use: (prepared: PreparedJob) => Promise<T>,
): Promise<T> {
  refuseSparkSettings(request)
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  const sidecar = new Sidecar(runtime, observer)
  const budgetSeconds = request.budgetSeconds ?? DEFAULTS.budgetSeconds
  const patienceMs = Math.max(MIN_START_MS, budgetSeconds * 1000)
  try {
    const job = await compileJob(request.job, scratchFolder, runtime.appFolder, request.source)
    const { name, modulePath } = job
    sidecar.modulePath = modulePath
    const facts = await sidecar.call('importJob', [name, modulePath], {
      doing: `Loading ${name}`,
      patienceMs,
    })
    const variants = chooseVariants(name, facts.variants, request.variants)

    const path =
      request.data ?? (typeof facts.data === 'string' ? resolve(dirname(job.path), facts.data) : undefined)
    // A variant of the job's own may make its records with `ctx.parallelize`.
    const hasData = path !== undefined || facts.data !== undefined
    if (!hasData && variants.some((variant) => !facts.ownVariants.includes(variant))) {
      throw new InputError(noData(name))
    }
    const making = { doing: `Making the data of ${name}`, loading: "the job's data", patienceMs }
    const version = path && versionAt(path)
    const dataset =
      path === undefined
        ? await sidecar.call('storeJobData', [join(scratchFolder, 'data')], making)
        : pinned(await loadFile(sidecar, { path, read: request.read }, runtime), scratchFolder)

    const {
      repeats,
      partitionBy,
      read,
      heapLimitMb = facts.heapLimitMb,
      batchSize = DEFAULTS.batchSize,
    } = request
    const partitions = request.partitions ?? facts.partitions ?? DEFAULTS.partitions
    const workers = request.workers ?? Math.min(availableParallelism(), DEFAULTS.maxWorkers)
    const usual = { partitions, partitionBy, read, workers, repeats, batchSize, heapLimitMb, budgetSeconds }

    const hooksFolder = join(scratchFolder, 'job')
    mkdirSync(hooksFolder)
    const prepared = await sidecar.call('beforeAll', [hooksFolder], {
      doing: `beforeAll in ${name}`,
      patienceMs,
    })
    if (!facts.hasHooks) void sidecar.close()

    async function at(change: Partial<Point> = {}): Promise<Setting> {
      const settings = { ...usual, ...change }
      const arranged =
        partitionBy && (await arrangeDataset(dataset, settings.partitions, partitionBy, runtime, observer))
      if (arranged) settings.partitions = arranged.bounds.length - 1
      if (arranged && arranged.dataset.folder !== dataset.folder)
        arranged.dataset = pinned(arranged.dataset, scratchFolder)
      const common = {
        jobName: name,
        modulePath,
        prepared,
        dataset,
        ...arranged,
        partitions: settings.partitions,
        workers: settings.workers,
        batchSize: settings.batchSize,
        keyColumn: partitionBy?.kind === 'hash' ? partitionBy.column : undefined,
        heapLimitBytes: heapLimitMb && heapLimitMb * MB,
        hasData,
        scratchFolder,
      }
      const specFor = (variant: string): VariantSpec => {
        const own = facts.ownVariants.includes(variant)
        return { ...common, variant, own, builtin: variant === 'builtin' && !own }
      }
      return { settings, specFor }
    }

    const warnings = [...dataset.warnings]
    try {
      return await use({ job, dataset, variants, hasTeardown: facts.hasTeardown, warnings, at })
    } finally {
      const change = path && changeSince(version, path)
      if (change)
        warnings.push(
          `${dataset.name} ${change} during the run. Every pass read the rows that it had before.`,
        )
      const closing = {
        doing: `afterAll in ${name}`,
        always: true,
        patienceMs: observer.signal?.aborted ? HURRIED_MS : patienceMs,
      }
      if (facts.hasHooks)
        await sidecar.call('afterAll', [], closing).catch((error: Error) => warnings.push(error.message))
    }
  } finally {
    await sidecar.close()
    await rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 })
  }
}
