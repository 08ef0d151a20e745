// Where a Python job's records come from: a local file, read here as for threads, or an address that Spark reads.
import { join } from 'node:path'
import { callSidecar } from '../threads/sidecar/sidecar.ts'
import type { DatasetSummary } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import { isAddress } from '../../model/file-kinds.ts'
import type { CompareRequest } from '../../model/request.ts'
import { arrangeDataset, openDataset } from '../../commands/open-dataset.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { ProbeCalls } from './protocol.ts'

type Start = ProbeCalls['start']['arguments']

const FORMATS: [RegExp, string][] = [
  [/\.[ct]sv(\.\w+)?\/?$/i, 'csv'],
  [/\.(jsonl?|ndjson)(\.\w+)?\/?$/i, 'json'],
  [/\.(txt|log)(\.\w+)?\/?$/i, 'text'],
  [/\.orc\/?$/i, 'orc'],
]

function readBySpark(uri: string, read: ReadOptions = {}): Start['remote'] {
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

/** `path` is absent when the job makes its own records. */
export async function datasetForSpark(
  { data: path, read, partitions, partitionBy }: CompareRequest,
  scratchFolder: string,
  runtime: Runtime,
  observer: RunObserver,
): Promise<{ start: Start; summary?: DatasetSummary }> {
  const count = partitions ?? DEFAULTS.partitions
  if (path === undefined || isAddress(path)) {
    if (partitionBy && partitionBy.kind !== 'range')
      throw new InputError(
        `On Spark, only a local file can be partitioned by ${partitionBy.kind}. Use partitionBy in a variant instead.`,
      )
    const remote = path === undefined ? null : readBySpark(path, read)
    return { start: { local: null, remote, partitions: remote ? (partitions ?? null) : count, bounds: null } }
  }
  const summary = await openDataset({ path, read }, runtime, observer)
  const arranged = partitionBy && (await arrangeDataset(summary, count, partitionBy, runtime, observer))
  const rowsPath = join(scratchFolder, 'rows.json')
  const copying = { doing: `Copying ${summary.name} for Spark`, loading: summary.name }
  const hasBytes = await callSidecar(
    'rowsForPython',
    [arranged?.dataset ?? summary, rowsPath],
    copying,
    runtime,
    observer,
  )
  const local = { path: rowsPath, has_bytes: hasBytes }
  return { start: { local, remote: null, partitions: count, bounds: arranged?.bounds ?? null }, summary }
}
