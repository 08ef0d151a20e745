// Hands a sheet to the CSV reader, so that titles, headers, types and their options work alike in both.

import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Column } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { formatCount } from '../../model/units.ts'
import { csv } from '../csv/csv-format.ts'
import type { DecodeContext, SourceFile } from '../format.ts'
import { quoted, typeFlag } from '../messages.ts'
import { MANIFEST_FILE, type Manifest } from '../store/layout.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import type { SheetCsv } from './sheet-csv.ts'
import { columnLetters } from './sheet-notes.ts'

const NUMERIC = ['integer', 'number', 'bigint', 'decimal']
const MAX_WARNINGS = 5

export interface ChosenSheet {
  cells: SheetCsv
  name: string
  names: string[]
  warnings: string[]
}

function csvOptions(options: ReadOptions, cells: SheetCsv): ReadOptions {
  const { skipLines, dropLines } = options
  return {
    ...options,
    format: 'csv',
    sheet: undefined,
    encoding: 'utf-8',
    delimiter: ',',
    quotes: 'double',
    decimal: options.decimal ?? (cells.hasAmbiguousNumber ? 'point' : undefined),
    skipLines: skipLines && cells.lineOf(skipLines + 1) - 1,
    dropLines: dropLines?.map((row) => cells.lineOf(row)),
  }
}

/** A cell with line ends in it makes the CSV's lines run ahead of the sheet's rows. */
function inRows(message: string, cells: SheetCsv): string {
  const rowOf = (line: string): number => cells.rowOf(Number(line.replaceAll(',', '')))
  let above = 0
  return message
    .replace(/, line ([\d,]+):/, (_, line: string) => {
      above = rowOf(line) - 1
      return `, row ${formatCount(above + 1)}:`
    })
    .replace(/--drop-lines (\d+)/, (_, line: string) => `--drop-lines ${rowOf(line)}`)
    .replace(/Skipped [\d,]+ lines? above/, () => `Skipped ${above === 1 ? '1 row' : `${above} rows`} above`)
}

function numbersAsText(fileName: string, columns: Column[], cells: SheetCsv, options: ReadOptions): string[] {
  return columns
    .flatMap(({ name, type }, i) => {
      const cell = cells.numbersAsText.get(cells.left + i)
      const isChosen = options.types && (Object.hasOwn(options.types, name) || '*' in options.types)
      if (!cell || cell.text === name || isChosen || !NUMERIC.includes(type)) return []
      return (
        `${fileName}, cell ${columnLetters(cells.left + i)}${cell.row}: ${quoted(cell.text)} is stored as text, ` +
        `and column ${quoted(name)} was read as numbers. To keep the text, use ${typeFlag(name, 'text')}.`
      )
    })
    .slice(0, MAX_WARNINGS)
}

export async function storeSheet(
  file: SourceFile,
  sheet: ChosenSheet,
  scratch: string,
  context: DecodeContext,
): Promise<StoredDataset> {
  const { cells } = sheet
  const path = join(scratch, 'sheet.csv')
  await cells.write(path, context.options.decimal)
  const rendered = { path, name: file.name, bytes: statSync(path).size, head: Buffer.alloc(0) }
  const options = csvOptions(context.options, cells)
  const { folder, ...table } = await csv.decode(rendered, { ...context, options }).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(inRows(error.message, cells)) : error
  })

  const { header, skipLines, dateOrder } = table.detected ?? {}
  const summary: Manifest['summary'] = {
    ...table,
    path: file.path,
    warnings: [
      ...sheet.warnings,
      ...table.warnings.map((warning) => inRows(warning, cells)),
      ...numbersAsText(file.name, table.columns, cells, context.options),
    ],
    detected: {
      format: 'xlsx',
      sheet: sheet.name,
      sheets: sheet.names,
      ...(header !== undefined && { header }),
      ...(skipLines !== undefined && { skipLines: cells.rowOf(skipLines + 1) - 1 }),
      ...(dateOrder && { dateOrder }),
    },
  }
  // The cache answers the next load from the manifest.
  const manifestPath = join(folder, MANIFEST_FILE)
  const manifest = JSON.parse(readFileSync(manifestPath, 'utf8')) as Manifest
  writeFileSync(manifestPath, JSON.stringify({ ...manifest, summary }))
  return { ...summary, folder }
}
