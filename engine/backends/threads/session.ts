// All that happens once, around a job's passes on threads: compiling it, loading its data, and its two hooks.
import { mkdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { pinned } from '../../datasets/pin.ts'
import { changeSince, versionAt } from '../../datasets/source-version.ts'
import { openRows } from '../../datasets/row-reader.ts'
import type { StoredDataset } from '../../datasets/stored-dataset.ts'
import type { Point, Session, Setting, Traits } from '../../measuring/backend.ts'
import { chooseVariants, noData } from '../../measuring/variant-names.ts'
import { MIN_START_MS } from '../../measuring/variant-passes.ts'
import { InputError } from '../../model/errors.ts'
import { isAddress } from '../../model/file-kinds.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import type { CompareRequest } from '../../model/request.ts'
import { MB } from '../../model/units.ts'
import type { RunObserver, Runtime } from '../../processes/runtime.ts'
import { makeScratchFolder } from '../../processes/scratch.ts'
import { columnsRead } from './job/columns-read.ts'
import { compileJob } from './job/compile.ts'
import { totalsOf } from './pass-totals.ts'
import { type ThreadPass, ThreadRunner } from './runner.ts'
import { Sidecar } from './sidecar/sidecar.ts'
import { arrangeDataset, loadFile, matchOutputs } from './sidecar/tasks.ts'
import { clearAway } from '../../processes/held-files.ts'

/** After Cancel, `afterAll` gets only this long. */
const HURRIED_MS = 400
/** How far V8 compiles a job's code varies by chance from one set of workers to the next. */
const TRAITS: Traits = { noiseBetweenWorkerSets: 0.1, inspectionCost: 1, rounds: { min: 5, max: 80 } }

function refuseSparkSettings({ job, master, conf, sparkSubmit, data }: CompareRequest): void {
  const what =
    data && isAddress(data) ? 'A dataset at an address' : (master ?? conf ?? sparkSubmit) && 'A Spark setting'
  if (what)
    throw new InputError(
      `${what} needs a Python job, because ${basename(job)} runs on this machine's threads.`,
    )
}

function hasNamedFields(dataset: StoredDataset): boolean {
  const reader = openRows(dataset)
  try {
    reader.load(0, 1)
    const row = reader.row(0)
    return typeof row === 'object' && row !== null && !Array.isArray(row)
  } finally {
    reader.close()
  }
}

export async function openOnThreads(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Session<ThreadPass> & { dataset: StoredDataset }> {
  refuseSparkSettings(request)
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  const sidecar = new Sidecar(runtime, observer)
  const budgetSeconds = request.budgetSeconds ?? DEFAULTS.budgetSeconds
  const patienceMs = Math.max(MIN_START_MS, budgetSeconds * 1000)
  const clearUp = async (): Promise<void> => {
    await sidecar.close()
    await clearAway(scratchFolder)
  }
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

    async function at(change: Partial<Point> = {}): Promise<Setting<ThreadPass>> {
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
        setupPlace: job.setupPlace,
        scratchFolder,
      }
      const runner = (variant: string): ThreadRunner => {
        const own = facts.ownVariants.includes(variant)
        const builtin = variant === 'builtin' && !own
        return new ThreadRunner({ ...common, variant, own, builtin }, runtime, observer)
      }
      return { settings, runner }
    }

    const warnings = [...dataset.warnings]
    const columns = dataset.columns.map((column) => column.name)
    // A job's own data suits it. Lines of text and bare values have no fields.
    const hasFields = path !== undefined && dataset.rows > 0 && hasNamedFields(dataset)
    const missingColumns = hasFields
      ? (await columnsRead(job.source, job.path)).filter((one) => !columns.includes(one))
      : []
    async function close(): Promise<void> {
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
      await clearUp()
    }

    return {
      traits: TRAITS,
      job,
      dataset,
      variants,
      warnings,
      missingColumns,
      at,
      difference: ({ files: baseline = [], log }, { files: variant = [] }, { ignored }) =>
        matchOutputs(
          { baseline, variant, ignored, inputRecords: totalsOf(log).records.in },
          scratchFolder,
          runtime,
          observer,
        ),
      close,
    }
  } catch (error) {
    await clearUp()
    throw error
  }
}
