import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import { callSidecar } from '../backends/threads/sidecar/sidecar.ts'
import { discard, pathsStarting } from '../processes/orphan-cleanup.ts'
import type { Recipe } from '../model/generator.ts'
import { isRunning } from '../processes/process-ids.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { clearAway, renamePatiently } from '../processes/held-files.ts'

/** A power cut gives the sidecar no chance to remove its draft. */
function removeAbandonedDrafts(path: string): void {
  for (const draft of pathsStarting(`${path}.`)) {
    const owner = /\.(\d+)-[0-9a-f]{8}\.partial$/.exec(draft)?.[1]
    if (owner && !isRunning(Number(owner))) discard(draft)
  }
}

/** Writes the file in a process of its own, so that the caller stays free. It appears whole or not at all. */
export async function generateDataset(
  path: string,
  recipe: Recipe,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<void> {
  // Beside the target, because a rename is only atomic within one file system.
  const draft = `${path}.${process.pid}-${randomUUID().slice(0, 8)}.partial`
  const name = basename(path)
  removeAbandonedDrafts(path)
  try {
    await callSidecar(
      'generate',
      [draft, recipe],
      { doing: `Writing ${name}`, loading: name, draft },
      runtime,
      observer,
    )
    renamePatiently(draft, path)
  } finally {
    await clearAway(draft)
  }
}
