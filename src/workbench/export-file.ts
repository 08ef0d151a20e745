import { randomUUID } from 'node:crypto'
import { accessSync, constants, statSync } from 'node:fs'
import { open, rename, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { Comparison } from '../../engine/model/comparison.ts'
import { InputError } from '../../engine/model/errors.ts'
import { exporters, type Exporter } from './exporters/list.ts'
import { reasonOf } from './reason.ts'

function cannotWrite(path: string, reason: string): InputError {
  return new InputError(`Cannot write ${path}: ${reason}.`)
}

function exporterFor(path: string): Exporter {
  const exporter = exporters.find(({ extension }) => path.toLowerCase().endsWith(`.${extension}`))
  if (exporter) return exporter
  const extensions = exporters.map(({ extension }) => `.${extension}`).join(' or ')
  throw cannotWrite(path, `its name must end in ${extensions}, which chooses the format`)
}

/** Throws whatever can be known before there is anything to write. `inputs` must not be overwritten. */
export function checkExportPath(path: string, inputs: (string | undefined)[] = []): void {
  exporterFor(path)
  let existing
  try {
    accessSync(dirname(path), constants.W_OK)
    if (!statSync(dirname(path)).isDirectory()) throw new Error(`${dirname(path)} is not a folder`)
    existing = statSync(path, { throwIfNoEntry: false })
  } catch (error) {
    throw cannotWrite(path, reasonOf(error))
  }
  if (existing?.isDirectory()) throw cannotWrite(path, 'it is a folder')
  if (inputs.includes(path)) throw cannotWrite(path, 'the comparison reads that file. Choose another name')
}

/** Writes the file whole or not at all: a failure leaves whatever was there before. */
export async function exportFile(comparison: Comparison, path: string, appFolder: string): Promise<void> {
  checkExportPath(path, [comparison.job?.path, comparison.dataset?.path])
  const content = exporterFor(path).render(comparison, appFolder)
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
    await rm(draft, { force: true })
    throw cannotWrite(path, reasonOf(error))
  }
}
