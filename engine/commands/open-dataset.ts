import { basename } from 'node:path'
import { toJsonText } from '../datasets/json-text.ts'
import { openRows } from '../datasets/row-reader.ts'
import type { StoredDataset } from '../datasets/stored-dataset.ts'
import { callSidecar, Sidecar } from '../backends/threads/sidecar/sidecar.ts'
import { cacheFolderOf } from '../processes/orphan-cleanup.ts'
import type { DatasetPreview } from '../model/dataset.ts'
import type { Arrangement } from '../backends/threads/partitioning/arrange.ts'
import type { DatasetProfile, PartitionBy } from '../model/partitioning.ts'
import { DEFAULTS } from '../model/request-limits.ts'
import type { ProfileRequest } from '../model/request.ts'
import type { ReadOptions } from '../model/read-options.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'

const PREVIEW_ROWS = 50

export interface DatasetRequest {
  path: string
  read?: ReadOptions
}

export function loadFile(
  sidecar: Sidecar,
  { path, read }: DatasetRequest,
  runtime: Runtime,
): Promise<StoredDataset> {
  const name = basename(path)
  return sidecar.call('loadFile', [path, cacheFolderOf(runtime), read], {
    doing: `Reading ${name}`,
    loading: name,
  })
}

/** Decodes a file in a process of its own, so that the caller stays free and Cancel always works. */
export async function openDataset(
  request: DatasetRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<StoredDataset> {
  const sidecar = new Sidecar(runtime, observer)
  try {
    return await loadFile(sidecar, request, runtime)
  } finally {
    await sidecar.close()
  }
}

export async function profileDataset(
  request: ProfileRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<DatasetProfile> {
  const { partitions = DEFAULTS.partitions, partitionBy = { kind: 'range' }, keyColumn } = request
  const sidecar = new Sidecar(runtime, observer)
  try {
    const dataset = await loadFile(sidecar, request, runtime)
    const counting = { doing: `Counting the keys of ${dataset.name}`, loading: dataset.name }
    return await sidecar.call('profile', [dataset, partitions, partitionBy, keyColumn], counting)
  } finally {
    await sidecar.close()
  }
}

export function arrangeDataset(
  dataset: StoredDataset,
  partitions: number,
  by: PartitionBy,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Arrangement> {
  const arranging = { doing: `Partitioning ${dataset.name}`, loading: dataset.name }
  return callSidecar(
    'arrange',
    [dataset, partitions, by, cacheFolderOf(runtime)],
    arranging,
    runtime,
    observer,
  )
}

/** The first `rows` records as JSON, a block of them at a time. */
function* jsonBlocks(dataset: StoredDataset, rows: number): Generator<string[]> {
  const reader = openRows(dataset)
  try {
    for (let start = 0; start < rows;) {
      const length = reader.load(start, rows)
      yield Array.from({ length }, (_, offset) => toJsonText(reader.row(offset)))
      start += length
    }
  } finally {
    reader.close()
  }
}

export function* datasetJsonLines(dataset: StoredDataset): Iterable<string> {
  for (const block of jsonBlocks(dataset, dataset.rows)) yield `${block.join('\n')}\n`
}

export function previewDataset(dataset: StoredDataset): DatasetPreview {
  const { folder: _folder, ...summary } = dataset
  const lines = [...jsonBlocks(dataset, Math.min(dataset.rows, PREVIEW_ROWS))].flat()
  return { ...summary, firstRows: lines.map((line): unknown => JSON.parse(line)) }
}
