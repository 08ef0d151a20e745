import { isData } from '../csv/header.ts'
import { sampleRows, usualWidth, type Sample } from '../csv/sample.ts'

const MAX_TITLE_ROWS = 5
const LONGEST_NAME = 64

function splitsPlainly(sample: Sample, delimiter: string): boolean {
  const all = sampleRows(sample, { delimiter, quotes: 'double', keepSpaces: true }, 0, [])
  const width = usualWidth(all)
  const start = all.findIndex((row) => row.fields.length === width && row.filled >= Math.max(2, width / 2))
  if (width < 2 || start < 0 || start > MAX_TITLE_ROWS) return false
  const rows = all.slice(start)
  const even = rows.filter((row) => row.fields.length === width)
  if (even.length < Math.max(2, start + 1, rows.length * 0.9)) return false
  // Prose has tabs only to indent, which leaves the first field empty.
  if (delimiter < ' ') return even.filter((row) => row.fields[0] !== '').length > even.length / 2

  // Prose has a space after its commas; a log has one time format all the way down, and no names above it.
  const [{ fields: names }, ...records] = even
  if (names.some((name) => /^\s|[.!?]$/.test(name) || name.length > LONGEST_NAME)) return false
  if (names.at(-1) === '' && width === 2) return false
  const isTyped = names.map((_, column) => {
    const cells = records.map((row) => row.fields[column]).filter((text) => text !== '')
    return cells.length > 0 && cells.every(isData)
  })
  const hasNames = !names.some((name) => /^\W?\d/.test(name) || (/\d$/.test(name) && name.includes(' ')))
  return isTyped.every(Boolean) || (hasNames && (isTyped.some(Boolean) || records.length >= 2))
}

/** Whether text that is not named as a table can hardly be anything else. */
export function isPlainTable(sample: Sample): boolean {
  return ['\t', '\x01', ';', ',', '|'].some((delimiter) => splitsPlainly(sample, delimiter))
}
