// Windows refuses to remove or rename a file that any process has open, such as a virus scanner or a job's helper.
import { renameSync, rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'

const REMOVING = { recursive: true, force: true, maxRetries: 3 }
const RENAME_WAITS_MS = [10, 40, 150, 300, 500]

/** Never throws, so that no result is lost to its clean-up. What stays is removed at a later start. */
export function clearAway(path: string): Promise<void> {
  return rm(path, REMOVING).catch(() => {})
}

export function clearAwayNow(path: string): void {
  try {
    rmSync(path, REMOVING)
  } catch {
    // As in `clearAway`.
  }
}

export function renamePatiently(from: string, to: string, rename = renameSync): void {
  for (const waitMs of RENAME_WAITS_MS) {
    try {
      return rename(from, to)
    } catch (error) {
      if (!/^(EPERM|EBUSY|EACCES)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs)
    }
  }
  rename(from, to)
}
