import { accessSync, constants, statSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Comparison } from '../../engine/model/comparison.ts'
import { realPathOf } from '../../engine/processes/real-path.ts'
import { exporters, type Exporter } from './exporters/list.ts'
import { reasonOf } from './reason.ts'
import { cannotWrite, writeWhole } from './whole-file.ts'

export function exporterFor(path: string, offered = exporters): Exporter {
  const exporter = offered.find(({ extension }) => path.toLowerCase().endsWith(`.${extension}`))
  if (exporter) return exporter
  if (/\.pdf$/i.test(path))
    throw cannotWrite(path, 'only the desktop app makes a PDF. Export .html, and print that')
  const extensions = offered.map(({ extension }) => `.${extension}`).join(', ')
  throw cannotWrite(path, `its name must end in one of ${extensions}, which chooses the format`)
}

/** Throws whatever can be known before there is anything to write. `inputs` must not be overwritten. */
export function checkExportPath(
  path: string,
  inputs: (string | undefined)[] = [],
  offered = exporters,
): void {
  exporterFor(path, offered)
  let existing
  try {
    accessSync(dirname(path), constants.W_OK)
    if (!statSync(dirname(path)).isDirectory()) throw new Error(`${dirname(path)} is not a folder`)
    existing = statSync(path, { throwIfNoEntry: false })
  } catch (error) {
    throw cannotWrite(path, reasonOf(error))
  }
  if (existing?.isDirectory()) throw cannotWrite(path, 'it is a folder')
  const target = realPathOf(path)
  if (inputs.some((input) => input && realPathOf(input) === target))
    throw cannotWrite(path, 'the comparison reads that file. Choose another name')
}

export async function exportFile(
  comparison: Comparison,
  path: string,
  appFolder: string,
  offered = exporters,
): Promise<void> {
  checkExportPath(path, [comparison.job?.path, comparison.dataset?.path], offered)
  writeWhole(path, await exporterFor(path, offered).render(comparison, appFolder))
}
