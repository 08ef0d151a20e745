import { parentPort } from 'node:worker_threads'
import type { LoadProgress, StoredDataset } from '../../../datasets/stored-dataset.ts'
import { InputError } from '../../../model/errors.ts'
import type { Recipe } from '../../../model/generator.ts'
import type { DatasetProfile, PartitionBy } from '../../../model/partitioning.ts'
import type { Arrangement } from '../partitioning/arrange.ts'
import type { ReadOptions } from '../../../model/read-options.ts'
import type { OutputDifference } from '../../../model/output-difference.ts'
import type { DiffRequest } from '../../../outputs/diff.ts'
import type { Job } from '../../../api.ts'
import { importJob } from '../job/import-job.ts'
import { describeThrown, type Thrown } from '../job/place.ts'
import { capturePrinting } from '../../../processes/printing.ts'
import { type OfferedVariant, offeredVariants, withDefaults } from '../../../measuring/variant-names.ts'

export interface JobFacts {
  variants: OfferedVariant[]
  partitions?: number
  heapLimitMb?: number
  /** A path as the job wrote it, or true when the job makes its own records. */
  data?: string | true
  hasHooks: boolean
  ownVariants: string[]
}

export type FromSidecar =
  | { type: 'result'; value: unknown }
  /** `known`: the message is already whole, as an InputError's is. `fatal`: the sidecar can do no more. */
  | ({ type: 'error'; known: boolean; fatal?: boolean } & Thrown)
  | { type: 'progress'; progress: LoadProgress }
  | { type: 'print'; text: string }

const PRINT_BYTES = 64 * 1024
const PROGRESS_MS = 100

const send = (message: FromSidecar): void => parentPort?.postMessage(message)
let job: Job = {}
let jobName = ''
let prepared: unknown
let progressAt = 0

function onProgress(progress: LoadProgress): void {
  if (performance.now() - progressAt < PROGRESS_MS) return
  progressAt = performance.now()
  send({ type: 'progress', progress })
}

const calls = {
  async importJob(name: string, modulePath: string): Promise<JobFacts> {
    jobName = name
    job = await (await importJob(name, modulePath)).evaluate()
    const exports = Object.keys(job).filter((key) => job[key as keyof Job] !== undefined)
    return {
      variants: withDefaults(name, offeredVariants(exports, Object.keys(job.variants ?? {})), job.compare),
      partitions: job.partitions,
      heapLimitMb: job.heapLimitMb,
      data: typeof job.data === 'string' || job.data === undefined ? job.data : true,
      ownVariants: Object.keys(job.variants ?? {}),
      hasHooks: Boolean(job.beforeAll ?? job.afterAll),
    }
  },

  async loadFile(
    path: string,
    cacheFolder: string,
    options: ReadOptions | undefined,
    appFolder: string,
  ): Promise<StoredDataset> {
    const { loadDataset } = await import('../../../datasets/load.ts')
    const orcToParquet = async (source: string, target: string, rowsLimit?: number): Promise<void> =>
      (await import('../../spark/orc-to-parquet.ts')).orcToParquet(appFolder, source, target, rowsLimit)
    return loadDataset(path, { cacheFolder, options, onProgress, orcToParquet })
  },

  async storeJobData(folder: string): Promise<StoredDataset> {
    const { storeRecords } = await import('../../../datasets/store-records.ts')
    const records: unknown = await (typeof job.data === 'function' ? job.data() : (job.data ?? []))
    if (
      typeof records !== 'object' ||
      !records ||
      !(Symbol.iterator in records || Symbol.asyncIterator in records)
    ) {
      throw new InputError(
        `${jobName}: \`data\` must be a path, an array, or a function that returns an iterable.`,
      )
    }
    return storeRecords(records as Iterable<unknown>, folder, "the job's data", onProgress)
  },

  async arrange(
    dataset: StoredDataset,
    partitions: number,
    by: PartitionBy,
    cacheFolder: string,
  ): Promise<Arrangement> {
    const { arrange } = await import('../partitioning/arrange.ts')
    return arrange(dataset, partitions, by, cacheFolder, onProgress)
  },

  async profile(
    dataset: StoredDataset,
    partitions: number,
    by: PartitionBy,
    keyColumn?: string,
  ): Promise<DatasetProfile> {
    const { profile } = await import('../partitioning/profile.ts')
    return profile(dataset, partitions, by, keyColumn, onProgress)
  },

  async generate(path: string, recipe: Recipe): Promise<void> {
    const { writeGeneratedCsv } = await import('../../../datasets/generator/generated-csv.ts')
    await writeGeneratedCsv(path, recipe, onProgress)
  },

  async beforeAll(folder: string): Promise<unknown> {
    prepared = await job.beforeAll?.(folder)
    try {
      return structuredClone(prepared)
    } catch {
      throw new InputError(
        `${jobName}: \`beforeAll\` must return plain data, such as a path or an address, because it is copied to every worker.`,
      )
    }
  },

  async diffOutputs(request: DiffRequest): Promise<OutputDifference> {
    return (await import('../../../outputs/diff.ts')).diffOutputs(request)
  },

  async rowsForPython(dataset: StoredDataset, path: string): Promise<boolean> {
    return (await import('../../../datasets/rows-for-python.ts')).writeRowsForPython(
      dataset,
      path,
      onProgress,
    )
  },

  async afterAll(): Promise<void> {
    await job.afterAll?.(prepared)
  },
}

export type SidecarCalls = typeof calls

capturePrinting((text) => send({ type: 'print', text }))(PRINT_BYTES)

parentPort?.on('message', ({ name, values }: { name: keyof SidecarCalls; values: unknown[] }) => {
  ;(calls[name] as (...values: unknown[]) => Promise<unknown>)(...values).then(
    (value) => send({ type: 'result', value }),
    (error) =>
      send(
        error instanceof InputError
          ? { type: 'error', known: true, message: error.message }
          : { type: 'error', known: false, ...describeThrown(error) },
      ),
  )
})
