// Where a Python job's records come from: a local file, read here as for threads, or an address that Spark reads.
import { join } from 'node:path'
import { callSidecar } from '../threads/sidecar/sidecar.ts'
import type { DatasetSummary } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import { isAddress } from '../../model/file-kinds.ts'
import type { CompareRequest } from '../../model/request.ts'
import { arrangeDataset, openDataset } from '../threads/sidecar/tasks.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { ProbeCalls } from './protocol.ts'

type Load = ProbeCalls['load']['arguments']

const FORMATS: [RegExp, string][] = [
  [/\.[ct]sv(\.\w+)?\/?$/i, 'csv'],
  [/\.(jsonl?|ndjson)(\.\w+)?\/?$/i, 'json'],
  [/\.(txt|log)(\.\w+)?\/?$/i, 'text'],
  [/\.orc\/?$/i, 'orc'],
]

function readBySpark(uri: string, read: ReadOptions = {}): Load['remote'] {
  const { format, delimiter, header = true, encoding, ...others } = read
  const [unknown] = Object.entries(others).flatMap(([name, value]) => (value === undefined ? [] : name))
  if (unknown || format === 'xlsx') {
    throw new InputError(
      `Spark reads an address for itself, and ${unknown ?? 'xlsx'} cannot be passed to it. It takes a format, a delimiter, a header and an encoding.`,
    )
  }
  const kind = format?.replace('jsonl', 'json') ?? FORMATS.find(([name]) => name.test(uri))?.[1] ?? 'parquet'
  const sep = delimiter ?? (/\.tsv\b/i.test(uri) ? '\t' : ',')
  // Spark's default is to turn a row that it cannot read into nulls.
  const options = {
    header: String(header),
    inferSchema: 'true',
    sep,
    mode: 'FAILFAST',
    ...(encoding && { encoding }),
  }
  return { uri, kind, options }
}

export interface SparkData {
  /** Absent unless Partscope read the file itself. */
  summary?: DatasetSummary
  /** What the driver needs in order to cut the rows into this many partitions. Without a count, Spark chooses. */
  cut(partitions: number | undefined): Promise<Load>
}

/** `data` is absent when the job makes its own records. */
export async function datasetForSpark(
  { data: path, read, partitionBy }: CompareRequest,
  folder: string,
  runtime: Runtime,
  observer: RunObserver,
): Promise<SparkData> {
  let cuts = 0
  if (path === undefined || isAddress(path)) {
    if (partitionBy && partitionBy.kind !== 'range')
      throw new InputError(
        `On Spark, only a local file can be partitioned by ${partitionBy.kind}. Use partitionBy in a variant instead.`,
      )
    const remote = path === undefined ? null : readBySpark(path, read)
    const usual = remote ? null : DEFAULTS.partitions
    return {
      cut: async (partitions) => ({
        is_new: cuts++ === 0,
        local: null,
        remote,
        partitions: partitions ?? usual,
        bounds: null,
      }),
    }
  }
  const summary = await openDataset({ path, read }, runtime, observer)
  async function cut(partitions = DEFAULTS.partitions): Promise<Load> {
    const arranged =
      partitionBy && (await arrangeDataset(summary, partitions, partitionBy, runtime, observer))
    const load = { remote: null, partitions, bounds: arranged?.bounds ?? null }
    // Partitioning by hash puts the rows in another order for each count.
    if (cuts++ > 0 && partitionBy?.kind !== 'hash') return { ...load, is_new: false, local: null }
    const rowsPath = join(folder, 'rows.json')
    const copying = { doing: `Copying ${summary.name} for Spark`, loading: summary.name }
    const hasBytes = await callSidecar(
      'rowsForPython',
      [arranged?.dataset ?? summary, rowsPath],
      copying,
      runtime,
      observer,
    )
    return { ...load, is_new: true, local: { path: rowsPath, has_bytes: hasBytes } }
  }
  return { summary, cut }
}
