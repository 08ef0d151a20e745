import { mkdirSync, mkdtempSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../model/errors.ts'
import { isRunning } from './process-ids.ts'
import { clearAwayNow } from './held-files.ts'

/**
 * A folder for one comparison's working files. It is under the home folder, because the system's temporary
 * folder is often held in memory. Folders of processes that were killed are removed on the way.
 */
export function makeScratchFolder(homeFolder: string): string {
  const parent = join(homeFolder, 'scratch')
  try {
    mkdirSync(parent, { recursive: true })
    for (const name of readdirSync(parent)) {
      if (!isRunning(Number.parseInt(name))) clearAwayNow(join(parent, name))
    }
    return mkdtempSync(join(parent, `${process.pid}-`))
  } catch (error) {
    throw new InputError(
      `Cannot write to ${parent}: ${(error as Error).message}. Set PARTSCOPE_HOME to a folder that you can write to.`,
    )
  }
}
