import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { formatCount } from '../../model/units.ts'
import { atLine, errorAt, quoted } from '../messages.ts'
import { MAX_COLUMNS } from '../store/layout.ts'
import { delimiterName, detectDelimiter } from './delimiter.ts'
import { findTableStart, nameColumns } from './header.ts'
import { sampleRows, usualWidth, type Sample, type SampleRow } from './sample.ts'
import type { Dialect } from './tokenizer.ts'

/** Where a file's records are and how they are written, as told from its start. */
export interface TablePlan {
  fileName: string
  dialect: Dialect
  /** The header, or the first record when there is none. */
  firstLine: number
  hasHeader: boolean
  names: string[]
  /** The columns up to the last that has a name. A later one exists only if it has a value. */
  namedColumns: number
  /** Above `names.length` when records end in a delimiter that the header lacks. */
  mostFields: number
  /** The table was copied with its Markdown fence, so a closing one is no record. */
  isFenced: boolean
  sampleRecords: SampleRow[]
  /** In a folder, the file of each cell that a message may quote. */
  cellFiles: WeakMap<object, string>
  warnings: string[]
}

/** Excel's way to declare the delimiter, on a first line of its own. */
function declaredDelimiter(sample: Sample): string | undefined {
  return /^"?sep=([^"\r\n\x80-\xff])"?[,;\t]*[\r\n]/i.exec(sample.bytes.toString('latin1', 0, 1024))?.[1]
}

function noRows(fileName: string, sample: Sample, linesToSkip: number): InputError {
  if (!sample.isWholeFile) {
    const cause =
      'no row ends in the first 8 MB. Look for a quote that is never closed, or use --quotes none.'
    return errorAt(fileName, linesToSkip + 1, cause)
  }
  return new InputError(
    linesToSkip > 0
      ? `${fileName} has no row after line ${formatCount(linesToSkip)}. Check the file and --skip-lines.`
      : `${fileName} is empty. Check that the export which made it finished.`,
  )
}

export function planTable(
  fileName: string,
  sample: Sample,
  quotes: Dialect['quotes'],
  options: ReadOptions,
): TablePlan {
  const declared = declaredDelimiter(sample)
  const linesToSkip = Math.max(options.skipLines ?? 0, declared ? 1 : 0)
  const dialectWith = (delimiter: string): Dialect => ({
    delimiter,
    quotes,
    keepSpaces: !!options.keepSpaces,
  })
  const rowsWith = (delimiter: string): SampleRow[] =>
    sampleRows(sample, { ...dialectWith(delimiter), keepSpaces: false }, linesToSkip, options.dropLines ?? [])
  const known = options.delimiter ?? declared
  const { delimiter, rival } = known
    ? { delimiter: known, rival: undefined }
    : detectDelimiter(fileName, rowsWith)

  const rows = rowsWith(delimiter)
  if (rows.length === 0) throw noRows(fileName, sample, linesToSkip)
  const { first, hasHeader, body, warnings } = findTableStart(fileName, rows, options)
  const warn = (text: string): number => warnings.push(atLine(fileName, first.line, text))
  const width = hasHeader ? first.fields.length : Math.max(first.fields.length, usualWidth(body))
  if (width > MAX_COLUMNS) {
    const cause = `more than ${formatCount(MAX_COLUMNS)} columns, which is the limit. Check --delimiter, or split the table.`
    throw errorAt(fileName, first.line, cause)
  }
  if (rival) {
    warn(
      `split at ${delimiterName(delimiter)}, but ${delimiterName(rival)} fits too. Choose with --delimiter.`,
    )
  }
  if (width === 1 && !known && rows.length > 1) {
    const words = (row: SampleRow): number => row.fields[0].split(/ +|[:~^]/).length
    if (words(first) > 1 && rows.every((row) => words(row) === words(first))) {
      warn(`${quoted(first.fields[0])} was read as one column. If it is several, use --delimiter.`)
    }
  }

  const { names, repeated } = nameColumns(hasHeader ? first.fields : [], width)
  if (repeated.length > 0) {
    const more = repeated.length > 5 ? ' and more' : ''
    warn(`column names repeat, so the later ones are ${repeated.slice(0, 5).map(quoted).join(', ')}${more}.`)
  }
  const endsInDelimiter = body.every((row) => row.fields.length > width)
  return {
    fileName,
    dialect: dialectWith(delimiter),
    firstLine: first.line,
    hasHeader,
    names,
    namedColumns: hasHeader ? first.fields.findLastIndex((text) => text !== '') + 1 : width,
    mostFields: endsInDelimiter ? Math.min(MAX_COLUMNS + 1, Math.max(width, usualWidth(body))) : width,
    isFenced: rows[0] !== first && rows[0].fields[0].startsWith('```'),
    sampleRecords: body,
    cellFiles: new WeakMap(),
    warnings,
  }
}
