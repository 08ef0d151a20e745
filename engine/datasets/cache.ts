import { createHash } from 'node:crypto'
import { mkdirSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { cacheLimitBytes, lease, remove, removeAbandoned, trimCache } from './cache-limit.ts'
import { STORE_VERSION } from './store/layout.ts'
import { readManifest } from './store/manifest.ts'
import type { StoredDataset } from './stored-dataset.ts'
import { renamePatiently } from '../processes/held-files.ts'

function find(folder: string): StoredDataset | undefined {
  const manifest = readManifest(folder)
  return manifest && { ...manifest.summary, folder }
}

function publish(draft: string, folder: string): void {
  try {
    renamePatiently(draft, folder)
  } catch {
    // Either another process got there first with the same data, or a damaged copy is in the way.
    if (find(folder)) return
    remove(folder)
    try {
      renamePatiently(draft, folder)
    } catch (error) {
      if (!find(folder)) throw error
    }
  }
}

/** The dataset stored for `identity`, which `decode` writes if there is none. It appears whole or not at all. */
export async function cached(
  cacheFolder: string,
  identity: unknown,
  decode: (folder: string) => Promise<StoredDataset>,
): Promise<StoredDataset> {
  const key = createHash('sha256').update(JSON.stringify([STORE_VERSION, identity]))
  const entry = key.digest('hex').slice(0, 32)
  const folder = join(cacheFolder, entry)
  const limitBytes = cacheLimitBytes()
  lease(cacheFolder, entry)
  const hit = find(folder)
  if (hit) return hit

  mkdirSync(cacheFolder, { recursive: true })
  removeAbandoned(cacheFolder)
  const draft = mkdtempSync(join(cacheFolder, `draft-${process.pid}-`))
  try {
    const dataset = await decode(draft)
    publish(draft, folder)
    lease(cacheFolder, entry)
    trimCache(cacheFolder, limitBytes)
    return { ...dataset, folder }
  } finally {
    remove(draft)
  }
}
