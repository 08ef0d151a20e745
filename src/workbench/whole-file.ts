import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { InputError } from '../../engine/model/errors.ts'
import { reasonOf } from './reason.ts'
import { clearAwayNow, renamePatiently } from '../../engine/processes/held-files.ts'

/**
 * Writes the file whole or not at all, and keeps its mode and owner. It does not yield, so neither another
 * call nor quitting can come between its steps.
 */
export function replaceFile(path: string, content: Uint8Array | string, { flush = true } = {}): void {
  const old = fs.statSync(path, { throwIfNoEntry: false })
  // A rename would replace a link instead of its target, and would pay no heed to a read-only file.
  const target = old ? fs.realpathSync(path) : path
  if (old) fs.accessSync(target, fs.constants.W_OK)
  // Beside the target, because a rename is only atomic within one file system.
  const temporary = join(dirname(target), `.partscope-${randomUUID()}.tmp`)
  try {
    fs.writeFileSync(temporary, content, { flag: 'wx', flush, mode: old && 0o600 })
    if (old) {
      try {
        fs.chownSync(temporary, old.uid, old.gid)
      } catch {
        // Only root can give a file away. It is the saver's from now on, as in other editors.
      }
      fs.chmodSync(temporary, old.mode)
    }
    renamePatiently(temporary, target)
  } catch (error) {
    clearAwayNow(temporary)
    throw error
  }
}

export function cannotWrite(path: string, reason: string): InputError {
  return new InputError(`Cannot write ${path}: ${reason}.`)
}

/** `replaceFile`, with a failure put in the user's words. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  try {
    replaceFile(path, content)
  } catch (error) {
    throw cannotWrite(path, reasonOf(error))
  }
}
