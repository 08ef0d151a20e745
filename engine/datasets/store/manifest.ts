import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { CHUNKS_FILE, INDEX_FILE, MANIFEST_FILE, type Manifest } from './layout.ts'

const INDEX_ENTRY_BYTES = 16

/** Undefined unless the folder holds a whole dataset: a disk cleaner or a power cut can leave part of one. */
export function readManifest(folder: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, MANIFEST_FILE), 'utf8')) as Manifest
    const whole =
      statSync(join(folder, CHUNKS_FILE)).size === manifest.chunkBytes &&
      statSync(join(folder, INDEX_FILE)).size === (manifest.chunks + 1) * INDEX_ENTRY_BYTES
    return whole ? manifest : undefined
  } catch {
    return undefined
  }
}
