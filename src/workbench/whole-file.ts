import { randomUUID } from 'node:crypto'
import { open, rename, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { InputError } from '../../engine/model/errors.ts'
import { reasonOf } from './reason.ts'

export function cannotWrite(path: string, reason: string): InputError {
  return new InputError(`Cannot write ${path}: ${reason}.`)
}

/** Writes the file whole or not at all: a failure leaves whatever was there before. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  // Beside the target, because a rename is only atomic within one file system.
  const draft = join(dirname(path), `.partscope-${randomUUID()}.tmp`)
  try {
    const file = await open(draft, 'wx')
    try {
      await file.writeFile(content)
      await file.sync()
    } finally {
      await file.close()
    }
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw cannotWrite(path, reasonOf(error))
  }
}
