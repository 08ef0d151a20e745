import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { basename } from 'node:path'
import { callDriver } from '../../jobs/driver-process.ts'
import type { Recipe } from '../../model/generator.ts'
import type { Runtime, Watch } from '../../runtime.ts'

/** Writes the file in a process of its own, so that the caller stays free. It appears whole or not at all. */
export async function generateDataset(
  path: string,
  recipe: Recipe,
  runtime: Runtime,
  watch: Watch = {},
): Promise<void> {
  // Beside the target, because a rename is only atomic within one file system.
  const draft = `${path}.${randomUUID().slice(0, 8)}.partial`
  const name = basename(path)
  try {
    await callDriver('generate', [draft, recipe], { doing: `Writing ${name}`, loading: name }, runtime, watch)
    await rename(draft, path)
  } finally {
    if (existsSync(draft)) await rm(draft)
  }
}
