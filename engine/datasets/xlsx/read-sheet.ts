import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext, SourceFile } from '../format.ts'
import { quoted } from '../messages.ts'
import type { LoadProgress, StoredDataset } from '../stored-dataset.ts'
import { Archive, MAX_STREAMED_BYTES } from './archive.ts'
import { SharedStrings } from './shared-strings.ts'
import { SheetCells } from './sheet-cells.ts'
import { SheetCsv } from './sheet-csv.ts'
import { SheetNotes } from './sheet-notes.ts'
import { type ChosenSheet, storeSheet } from './sheet-table.ts'
import { readWorkbook, type Sheet } from './workbook.ts'
import { clearAwayNow } from '../../processes/held-files.ts'

/** How far along a load is when the strings, and then the cells, have been parsed. */
const STRINGS_DONE = 0.15
const CELLS_DONE = 0.85
const MAX_NAMED_SHEETS = 20

function listed(sheets: Sheet[]): string {
  const names = sheets.map(({ name, isHidden }) => quoted(name) + (isHidden ? ' (hidden)' : ''))
  return names.slice(0, MAX_NAMED_SHEETS).join(', ') + (names.length > MAX_NAMED_SHEETS ? ' and more' : '')
}

function findSheet(fileName: string, sheets: Sheet[], wanted: string): Sheet {
  const loosely = (name: string): string => name.trim().normalize().toLowerCase()
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => loosely(name) === loosely(wanted)) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined)
  if (sheet) return sheet
  throw new InputError(`--sheet: ${fileName} has no sheet ${quoted(wanted)}. It has ${listed(sheets)}.`)
}

async function chooseSheet(archive: Archive, scratch: string, context: DecodeContext): Promise<ChosenSheet> {
  const { fileName } = archive
  const { sheet: wanted, keepSpaces = false } = context.options
  const workbook = await readWorkbook(archive)
  const { sheets, stringsPath } = workbook
  const candidates = wanted
    ? [findSheet(fileName, sheets, wanted)]
    : sheets.filter((sheet) => !sheet.isHidden)
  let reported = 0
  function report(rows: number, fraction: number): void {
    if (fraction >= reported + 0.005) context.onProgress?.({ rows, fraction: (reported = fraction) })
  }

  const strings = new SharedStrings(join(scratch, 'strings'))
  const remarks: string[] = []
  try {
    if (stringsPath) await strings.load(archive, stringsPath, (part) => report(0, part * STRINGS_DONE))
    for (const sheet of candidates) {
      if (!sheet.path) continue
      const notes = new SheetNotes()
      const cells = new SheetCsv(join(scratch, 'cells'))
      const progress = (part: number): void =>
        report(cells.rows, STRINGS_DONE + part * (CELLS_DONE - STRINGS_DONE))
      const handler = Object.assign(new SheetCells({ workbook, strings, notes, keepSpaces }, cells), {
        progress,
      })
      await archive.parse(sheet.path, handler, MAX_STREAMED_BYTES)
      cells.endRow()
      if (cells.rows === 0) {
        remarks.push(...notes.warnings(`${fileName}, sheet ${quoted(sheet.name)}`))
        continue
      }
      const others = sheets.filter((other) => other !== sheet)
      if (!wanted && others.length > 0)
        remarks.push(
          `${fileName}: read sheet ${quoted(sheet.name)}. It also has ${listed(others)}; choose with --sheet.`,
        )
      const warnings = [...remarks, ...notes.warnings(fileName)]
      return { cells, name: sheet.name, names: sheets.map(({ name }) => name), warnings }
    }
  } finally {
    strings.close()
  }
  const where = wanted ? `sheet ${quoted(candidates[0].name)}` : 'a visible sheet'
  const message = `${fileName} has no values in ${where}. It has ${listed(sheets)}; choose with --sheet.`
  throw new InputError([message, ...remarks].join(' '))
}

export async function readSheet(file: SourceFile, context: DecodeContext): Promise<StoredDataset> {
  const archive = await Archive.open(file)
  // Inside the draft, so that the cache clears it away if the load is killed.
  const scratch = join(context.folder, 'sheet')
  try {
    mkdirSync(scratch, { recursive: true })
    const sheet = await chooseSheet(archive, scratch, context)
    const onProgress = ({ rows, fraction = 0 }: LoadProgress): void =>
      context.onProgress?.({ rows, fraction: CELLS_DONE + fraction * (1 - CELLS_DONE) })
    return await storeSheet(file, sheet, scratch, { ...context, onProgress })
  } finally {
    archive.close()
    clearAwayNow(scratch)
  }
}
