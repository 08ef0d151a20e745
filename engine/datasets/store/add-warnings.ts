import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { DatasetSummary } from '../../model/dataset.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { MANIFEST_FILE, type Manifest } from './layout.ts'
import { readManifest } from './manifest.ts'

/** Changes what a finished store says of itself. */
export function redescribe({ folder }: StoredDataset, change: Partial<DatasetSummary>): StoredDataset {
  const manifest = readManifest(folder) as Manifest
  const summary = { ...manifest.summary, ...change }
  writeFileSync(join(folder, MANIFEST_FILE), JSON.stringify({ ...manifest, summary }))
  return { ...summary, folder }
}

export function addWarnings(dataset: StoredDataset, warnings: string[]): StoredDataset {
  return warnings.length === 0
    ? dataset
    : redescribe(dataset, { warnings: [...warnings, ...dataset.warnings] })
}
