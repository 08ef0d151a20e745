import { Sidecar } from '../backends/threads/sidecar/sidecar.ts'
import { loadFile } from '../backends/threads/sidecar/tasks.ts'
import { jsonWriterFor } from '../datasets/json-text.ts'
import { openRows } from '../datasets/row-reader.ts'
import type { StoredDataset } from '../datasets/stored-dataset.ts'
import type { DatasetPreview } from '../model/dataset.ts'
import type { DatasetProfile } from '../model/partitioning.ts'
import { DEFAULTS } from '../model/request-limits.ts'
import type { ProfileRequest } from '../model/request.ts'
import type { RunObserver, Runtime } from '../processes/runtime.ts'

export { openDataset } from '../backends/threads/sidecar/tasks.ts'

const PREVIEW_ROWS = 50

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

/** The first `rows` records as JSON, a block of them at a time. */
function* jsonBlocks(dataset: StoredDataset, rows: number): Generator<string[]> {
  const reader = openRows(dataset)
  const toJson = jsonWriterFor(dataset.columns)
  try {
    for (let start = 0; start < rows;) {
      const length = reader.load(start, rows)
      yield Array.from({ length }, (_, offset) => toJson(reader.row(offset)))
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
