// Work that every backend has a sidecar do, so that the caller stays free and Cancel always works.
import { mkdtempSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { StoredDataset } from '../../../datasets/stored-dataset.ts'
import type { OutputDifference } from '../../../model/output-difference.ts'
import type { PartitionBy } from '../../../model/partitioning.ts'
import type { ReadOptions } from '../../../model/read-options.ts'
import type { DiffRequest } from '../../../outputs/diff.ts'
import { cacheFolderOf } from '../../../processes/orphan-cleanup.ts'
import type { RunObserver, Runtime } from '../../../processes/runtime.ts'
import type { Arrangement } from '../partitioning/arrange.ts'
import { callSidecar, Sidecar } from './sidecar.ts'
import { clearAway } from '../../../processes/held-files.ts'

const MATCHING_MS = 20_000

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
  return sidecar.call('loadFile', [path, cacheFolderOf(runtime), read, runtime.appFolder], {
    doing: `Reading ${name}`,
    loading: name,
  })
}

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

export async function matchOutputs(
  request: Omit<DiffRequest, 'folder' | 'patienceMs'>,
  scratchFolder: string,
  runtime: Runtime,
  observer: RunObserver,
): Promise<OutputDifference> {
  const folder = mkdtempSync(join(scratchFolder, 'diff-'))
  const whole = { ...request, folder, patienceMs: MATCHING_MS }
  try {
    return await callSidecar('diffOutputs', [whole], { doing: 'Comparing the outputs' }, runtime, observer)
  } finally {
    await clearAway(folder)
  }
}
