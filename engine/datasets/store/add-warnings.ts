import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { StoredDataset } from '../stored-dataset.ts'
import { MANIFEST_FILE } from './layout.ts'
import { readManifest } from './manifest.ts'

/** Puts warnings before a draft's own, in its manifest too, so that a load from the cache repeats them. */
export function addWarnings(draft: StoredDataset, warnings: string[]): StoredDataset {
  if (warnings.length === 0) return draft
  const manifest = readManifest(draft.folder)!
  manifest.summary.warnings.unshift(...warnings)
  writeFileSync(join(draft.folder, MANIFEST_FILE), JSON.stringify(manifest))
  return { ...manifest.summary, folder: draft.folder }
}
