import type { ReadOptions } from '../../model/read-options.ts'
import { countOf } from '../../model/units.ts'
import { isSparkPartName } from '../file-names.ts'
import { atLine, quoted } from '../messages.ts'
import { isMissingMarker, kindOf } from './readings.ts'
import { usualWidth, type SampleRow } from './sample.ts'

const MAX_TITLE_ROWS = 50

export interface TableStart {
  /** The header, or the first record when there is none. */
  first: SampleRow
  hasHeader: boolean
  /** The sample's records. */
  body: SampleRow[]
  warnings: string[]
}

function isValue(text: string | undefined): text is string {
  return !!text && !isMissingMarker(text)
}

/** Codes such as 00501 count: they are text, but no column is named so. */
export function isData(text: string): boolean {
  return /^\d+$/.test(text) || kindOf(text) !== undefined
}

/** As in a table with one column for each year. */
function hasYearNames(row: SampleRow): boolean {
  const data = row.fields.filter(isData)
  const years = data.every((text, i) => /^(19|20)\d\d$/.test(text) && (i === 0 || text > data[i - 1]))
  return data.length > 1 && years
}

function looksLikeNames(row: SampleRow): boolean {
  return !row.fields.some(isData) || hasYearNames(row)
}

/** Merged cells leave gaps in a row of group names, and the real names below it stand over data. */
function namesGroups(row: SampleRow, [names, ...records]: SampleRow[]): boolean {
  if (records.length === 0 || !row.fields.slice(1, names.filled).includes('')) return false
  if (names.filled < names.fields.length || names.fields.some((text) => isData(text) || !isValue(text)))
    return false
  return names.fields.some((_, column) => records.every((record) => isData(record.fields[column] ?? '')))
}

/** How many rows stand above the table: a title, export details, or names for groups of columns. */
function countTitleRows(rows: SampleRow[]): number {
  const width = usualWidth(rows)
  const used = Math.max(...rows.map((row) => (row.fields.length === width ? row.filled : 0)))
  const isSparse = ({ fields, filled }: SampleRow): boolean =>
    (filled <= used / 2 && (fields[0] !== '' || used > 2)) ||
    (fields[0].startsWith('#') && fields.length !== width)
  const isNarrow = (row: SampleRow): boolean => row.filled < used
  const top = rows.slice(0, MAX_TITLE_ROWS)

  const firstFull = top.findIndex((row) => !isSparse(row))
  // An empty row sets off details that are too wide to tell by their width.
  const afterGap = top.findIndex((row, i) => i > 0 && row.followsEmptyRow && !isNarrow(row))
  const gapEndsTitle =
    afterGap > 0 &&
    looksLikeNames(top[afterGap]) &&
    top.slice(0, afterGap).every((row) => row.fields.length < width || (row.filled <= 2 && isNarrow(row)))
  if (gapEndsTitle && afterGap > firstFull && afterGap < rows.length - 1) return afterGap
  if (firstFull < 0) return 0
  if (namesGroups(top[firstFull], rows.slice(firstFull + 1))) return firstFull + 1
  if (firstFull === 0) return 0
  const row = top[firstFull]
  if (row.followsEmptyRow && top[firstFull - 1].fields.length < width) return firstFull
  // With no other sign, names must stand over data: "name" above "Smith, J" is a header, not a title.
  const overData = rows.slice(firstFull + 1).some((below) => below.fields.some(isData))
  const isComment = /^(#|```)/.test(top[0].fields[0])
  return isComment || (looksLikeNames(row) && (overData || width > 2)) ? firstFull : 0
}

function detectHeader(
  first: SampleRow,
  below: SampleRow[],
  isSparks: boolean,
): { hasHeader: boolean; doubt?: string } {
  const asHeader = 'was read as the header. If it is a record, use --no-header.'
  const asRecord =
    'looks like a record, so the columns are named _c0, _c1 and so on. If it is the header, use --header.'
  // Spark names every column, so a gap is a null.
  if (isSparks && first.fields.includes('')) return { hasHeader: false, doubt: asRecord }
  let nameOverData = false
  let dataOverData = false
  for (const [column, text] of first.fields.entries()) {
    if (!isValue(text)) continue
    const cells = below.map((row) => row.fields[column]).filter(isValue)
    const holdsData = cells.filter(isData).length > cells.length / 2
    const isDateName = kindOf(text) === 'date' && !cells.some((cell) => kindOf(cell) === 'date')
    if (holdsData && (!isData(text) || isDateName)) nameOverData = true
    else if (isData(text) && (holdsData || below.length === 0)) dataOverData = true
  }
  const hasYears = hasYearNames(first)
  if (nameOverData) return { hasHeader: true, doubt: dataOverData && !hasYears ? asHeader : undefined }
  if (dataOverData) return { hasHeader: hasYears, doubt: hasYears ? asHeader : asRecord }
  const recurs = first.fields.some(
    (text, column) => text !== '' && below.some((row) => row.fields[column] === text),
  )
  return { hasHeader: true, doubt: recurs || isSparks ? asHeader : undefined }
}

/** `rows` is not empty. */
export function findTableStart(fileName: string, rows: SampleRow[], options: ReadOptions): TableStart {
  const warnings: string[] = []
  const isSparks = isSparkPartName(fileName)
  const titleRows =
    !isSparks && options.skipLines === undefined && options.header !== false ? countTitleRows(rows) : 0
  const [first, ...below] = rows.slice(titleRows)
  if (titleRows > 0) {
    const text =
      `the table starts here. Skipped ${countOf(first.line - 1, 'line')} above it, from ` +
      `${quoted(rows[0].fields.find((field) => field !== '') ?? '')}. If it starts elsewhere, use --skip-lines.`
    warnings.push(atLine(fileName, first.line, text))
  }
  const { hasHeader, doubt } =
    options.header === undefined
      ? detectHeader(first, below, isSparks)
      : { hasHeader: options.header, doubt: undefined }
  if (doubt) warnings.push(atLine(fileName, first.line, `this line ${doubt}`))
  return { first, hasHeader, body: hasHeader ? below : [first, ...below], warnings }
}

/** An unnamed column gets Spark's name for it. A repeated name gets a number: price, price_2. */
export function nameColumns(header: string[], width: number): { names: string[]; repeated: string[] } {
  const given = Array.from({ length: width }, (_, column) => header[column]?.trim() ?? '')
  const taken = new Set(given)
  const used = new Set<string>()
  const nextSuffix = new Map<string, number>()
  const repeated: string[] = []
  const names = given.map((text, column) => {
    const base = text || `_c${column}`
    let name = base
    if (text ? used.has(text) : taken.has(base)) {
      let suffix = nextSuffix.get(base) ?? 2
      while (taken.has((name = `${base}_${suffix}`))) suffix++
      nextSuffix.set(base, suffix)
      if (text) repeated.push(name)
    }
    taken.add(name)
    used.add(name)
    return name
  })
  return { names, repeated }
}
