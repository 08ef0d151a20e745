import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'

export interface Scratch {
  folder: string
  path(...parts: string[]): string
  /** Makes the folders on the way, and returns the file's absolute path. */
  write(name: string, content: string | Uint8Array): string
}

/** A temporary folder, removed when the running test ends. */
export function scratch(): Scratch {
  // On macOS the temporary folder is behind a link, and child processes report the real path.
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'partscope-test-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return {
    folder,
    path: (...parts) => join(folder, ...parts),
    write(name, content) {
      const path = join(folder, name)
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content)
      return path
    },
  }
}
