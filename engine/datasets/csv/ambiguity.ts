import { atLine, errorAt, quoted, typeFlag } from '../messages.ts'
import type { ColumnParser } from './column-parser.ts'
import { COMMA, DATES, DAY_FIRST, MONTH_FIRST, NUMBERS, POINT, readAs, TEXT } from './readings.ts'
import type { TablePlan } from './table-plan.ts'

const FLAGS: Record<number, string> = {
  [POINT]: '--decimal point',
  [COMMA]: '--decimal comma',
  [DAY_FIRST]: '--date-order dmy',
  [MONTH_FIRST]: '--date-order mdy',
}

/** The one reading of `pair` that the file's unambiguous columns prove, if they agree. */
function provenReading(parsers: ColumnParser[], pair: number): number | undefined {
  const proofs = parsers.filter(({ readings, withComma }) => readings !== COMMA || withComma)
  const proven = new Set(
    proofs.map(({ readings }) => readings).filter((r) => r & pair && (r & (r - 1)) === 0),
  )
  return proven.size === 1 ? [...proven][0] : undefined
}

/** What a file's delimiter says of its decimal mark: where that is a comma, spreadsheets split at semicolons. */
function customaryReading(parser: ColumnParser, delimiter: string): number | undefined {
  if (parser.readings !== NUMBERS || delimiter === ';') return undefined
  return delimiter === ',' || !parser.withComma ? POINT : undefined
}

/**
 * After a whole pass, leaves each column one meaning, and returns a warning for each that rests on more
 * than the column's own values. Throws where nothing in the file decides.
 */
export function settleReadings(parsers: ColumnParser[], plan: TablePlan, decimalIsChosen: boolean): string[] {
  const { dialect } = plan
  const fileOf = (cell: object): string => plan.cellFiles.get(cell) ?? plan.fileName
  const proven = { [NUMBERS]: provenReading(parsers, NUMBERS), [DATES]: provenReading(parsers, DATES) }
  const warnings: string[] = []
  for (const parser of parsers) {
    const { name, readings, ambiguous, tally, chosenType } = parser
    if (!chosenType && tally.values === 0 && tally.markers > 0) parser.narrowTo(TEXT)
    if (readings === COMMA && !decimalIsChosen && !chosenType && dialect.delimiter !== ';') {
      const cell = parser.withComma
      // Points alone, as in 10.100.200.250, are more likely an address or a version.
      if (!cell && proven[NUMBERS] !== COMMA) parser.narrowTo(TEXT)
      if (cell) {
        const text = `${quoted(cell.text)} was read with a decimal comma. If it is a list, use ${typeFlag(name, 'text')}.`
        warnings.push(atLine(fileOf(cell), cell.line, text))
      }
    }
    if (!ambiguous || (readings !== NUMBERS && readings !== DATES)) continue

    const first = readings & -readings
    const meaning = (reading: number): string => `${readAs(reading, ambiguous.text)} (${FLAGS[reading]})`
    const subject = `${quoted(ambiguous.text)} in column ${quoted(name)}`
    const customary = customaryReading(parser, dialect.delimiter)
    // In a file split at commas, 1.234 is what it is to Spark, whatever a column of lists like 1,2 suggests.
    const isPlain = customary === POINT && dialect.delimiter === ',' && !parser.withComma
    const choice = proven[readings] ?? customary
    if (choice === undefined) {
      const text = `${subject} can be ${meaning(first)} or ${meaning(readings - first)}. Choose one, or use ${typeFlag(name, 'text')}.`
      throw errorAt(fileOf(ambiguous), ambiguous.line, text)
    }
    const reading = isPlain ? POINT : choice
    parser.narrowTo(reading)
    const isObvious =
      reading === POINT && !parser.withComma && (isPlain ? choice === POINT : proven[readings] === POINT)
    if (!isObvious) {
      const text = `${subject} was read as ${meaning(reading)}, but can be ${meaning(readings - reading)}.`
      warnings.push(atLine(fileOf(ambiguous), ambiguous.line, text))
    }
  }
  return warnings
}
