import { createHash } from 'node:crypto'
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { STORE_VERSION } from './store/layout.ts'
import { readManifest } from './store/manifest.ts'
import type { StoredDataset } from './stored-dataset.ts'

const DRAFT_NAME = /^draft-(\d+)-/

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true })
}

/** Cancelling a load kills its process, which leaves its draft behind. */
function removeAbandonedDrafts(cacheFolder: string): void {
  for (const name of readdirSync(cacheFolder)) {
    const owner = DRAFT_NAME.exec(name)?.[1]
    if (owner && !isRunning(Number(owner))) remove(join(cacheFolder, name))
  }
}

function find(folder: string): StoredDataset | undefined {
  const manifest = readManifest(folder)
  return manifest && { ...manifest.summary, folder }
}

function publish(draft: string, folder: string): void {
  try {
    renameSync(draft, folder)
  } catch {
    // Either another process got there first with the same data, or a damaged copy is in the way.
    if (find(folder)) return
    remove(folder)
    try {
      renameSync(draft, folder)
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
  const folder = join(cacheFolder, key.digest('hex').slice(0, 32))
  const hit = find(folder)
  if (hit) return hit

  mkdirSync(cacheFolder, { recursive: true })
  removeAbandonedDrafts(cacheFolder)
  const draft = mkdtempSync(join(cacheFolder, `draft-${process.pid}-`))
  try {
    const dataset = await decode(draft)
    publish(draft, folder)
    return { ...dataset, folder }
  } finally {
    remove(draft)
  }
}
