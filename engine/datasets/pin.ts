import { linkSync, mkdtempSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { readManifest } from './store/manifest.ts'
import type { StoredDataset } from './stored-dataset.ts'

/**
 * The same decoded dataset under names of the comparison's own, so that emptying the cache cannot take it away.
 * Hard links cost no space. Where the disk has none, the cache's lease is all that protects it.
 */
export function pinned(dataset: StoredDataset, scratchFolder: string): StoredDataset {
  try {
    const folder = mkdtempSync(join(scratchFolder, 'dataset-'))
    for (const name of readdirSync(dataset.folder)) linkSync(join(dataset.folder, name), join(folder, name))
    return readManifest(folder) ? { ...dataset, folder } : dataset
  } catch {
    return dataset
  }
}
