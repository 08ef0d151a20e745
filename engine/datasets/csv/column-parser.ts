import type { ColumnType } from '../../model/dataset.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import type { ColumnBuilder } from '../store/column-builder.ts'
import { isIsoBytes } from './date-text.ts'
import {
  allowedReadings,
  BOOLEAN,
  COMMA,
  DATES,
  isMissingMarker,
  NUMBERS,
  POINT,
  readAs,
} from './readings.ts'
import { READINGS, TEXT, type CellValue, type ChosenType } from './readings.ts'
import { TRIMMED, type Tokenizer } from './tokenizer.ts'

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))
const TRUE = Buffer.from('true')
const FALSE = Buffer.from('false')

export interface Cell {
  line: number
  text: string
}

/** What one pass over the file saw in a column. */
class Tally {
  /** Cells that have a value and fit the reading. */
  values = 0
  markers = 0
  hasFraction = false
  hasTime = false
  firstMarker: Cell | undefined
  firstTrimmed: Cell | undefined
  firstBigint: Cell | undefined
  firstDecimal: Cell | undefined
}

/** What a parser knows of its column, as data. */
export type Learnt = Pick<ColumnParser, 'readings' | 'tally' | 'misfit' | 'ambiguous' | 'withComma'>

function spells(word: Buffer, bytes: Buffer, start: number, end: number): boolean {
  if (end - start !== word.length) return false
  for (let i = 0; i < word.length; i++) if ((bytes[start + i] | 32) !== word[i]) return false
  return true
}

/** Whether narrowing to `readings` strikes out the one under which values have been written. */
function outdates(
  readings: number,
  { readings: before, tally }: Pick<Learnt, 'readings' | 'tally'>,
): boolean {
  const changes = (readings & -readings) !== (before & -before)
  return changes && (tally.values > 0 || (readings === TEXT && tally.markers > 0))
}

/** Turns one column's fields into values, and learns its type on the way. What it learns outlasts a pass. */
export class ColumnParser {
  /** The readings that fit every cell so far. The lowest bit is the one in use. */
  readings: number
  /** Whether this pass has written values under a reading that has since been struck out. */
  stale = false
  tally = new Tally()
  /** The cell that struck out the last reading. */
  misfit: Cell | undefined
  /** The first cell on which two readings both fit and disagree, as on 1,234 or 01/02/2024. */
  ambiguous: Cell | undefined
  /** The first cell that holds a comma. */
  withComma: Cell | undefined
  readonly name: string
  readonly chosenType: ChosenType | undefined
  private readonly options: ReadOptions
  private readonly nulls: Buffer[]
  /** The byte paths skip the striking out, so they wait until a first value has done it. */
  private hasValue = false

  constructor(name: string, chosenType: ChosenType | undefined, options: ReadOptions) {
    this.name = name
    this.chosenType = chosenType
    this.options = options
    this.readings = allowedReadings(chosenType, options)
    this.nulls = (options.nulls ?? []).map((text) => Buffer.from(text))
  }

  get type(): ColumnType {
    const { readings, tally } = this
    if (tally.values === 0) return this.chosenType ?? 'empty'
    if (readings === TEXT) return 'text'
    if (readings & BOOLEAN) return 'boolean'
    if (readings & DATES) return tally.hasTime ? 'timestamp' : 'date'
    if (tally.firstDecimal || (tally.firstBigint && tally.hasFraction)) return 'decimal'
    return tally.firstBigint ? 'bigint' : tally.hasFraction ? 'number' : 'integer'
  }

  startPass(): void {
    this.stale = false
    this.tally = new Tally()
  }

  get learnt(): Learnt {
    const { readings, tally, misfit, ambiguous, withComma } = this
    return { readings, tally, misfit, ambiguous, withComma }
  }

  /**
   * Takes in what another parser learnt of the rows after line `lines`. Returns false when the two fit different
   * types, and neither knows the cell that would have shown it.
   */
  absorb(later: Learnt, lines: number): boolean {
    const readings = this.readings & later.readings
    if (readings === TEXT && this.readings !== TEXT && later.readings !== TEXT) return false
    const moved = (cell: Cell | undefined): Cell | undefined => cell && { ...cell, line: cell.line + lines }
    const { tally } = this
    if (this.readings !== TEXT) {
      this.misfit ??= moved(later.misfit)
      this.ambiguous ??= moved(later.ambiguous)
      this.withComma ??= moved(later.withComma)
    }
    this.narrowTo(readings)
    this.stale ||= outdates(readings, later)
    tally.values += later.tally.values
    tally.markers += later.tally.markers
    for (const key of ['hasFraction', 'hasTime'] as const) tally[key] ||= later.tally[key]
    for (const key of ['firstMarker', 'firstTrimmed', 'firstBigint', 'firstDecimal'] as const)
      tally[key] ??= moved(later.tally[key])
    return true
  }

  narrowTo(readings: number): void {
    this.stale ||= outdates(readings, this)
    this.readings = readings
  }

  /** Gives `column` one value. Returns false when the field does not fit the type that the user chose. */
  parse(row: Tokenizer, field: number, column: ColumnBuilder): boolean {
    const { bytes } = row
    const start = row.starts[field]
    const end = row.ends[field]
    const readings = this.readings
    if (start === end || (this.nulls.length > 0 && this.isNull(bytes, start, end))) {
      column.primitive(null)
      return true
    }
    if (readings === TEXT) {
      if (row.flags[field] === TRIMMED) this.tally.firstTrimmed ??= { line: row.line, text: row.text(field) }
      column.utf8(bytes, start, end)
    } else if (!this.hasValue || !this.parseBytes(bytes, start, end, column)) {
      return this.parseText(row, field, column)
    }
    this.tally.values++
    return true
  }

  private isNull(bytes: Buffer, start: number, end: number): boolean {
    return this.nulls.some((text) => text.length === end - start && text.compare(bytes, start, end) === 0)
  }

  /** The usual spellings, without making a string. It takes only cells that would strike out no reading. */
  private parseBytes(bytes: Buffer, start: number, end: number, column: ColumnBuilder): boolean {
    if (this.readings & NUMBERS) return this.parseNumberBytes(bytes, start, end, column)
    if (this.readings === BOOLEAN) {
      const isTrue = spells(TRUE, bytes, start, end)
      if (!isTrue && !spells(FALSE, bytes, start, end)) return false
      column.primitive(isTrue)
      return true
    }
    if (!isIsoBytes(bytes, start, end)) return false
    if (end - start > 10) {
      bytes[start + 10] = 84
      this.tally.hasTime = true
    }
    column.utf8(bytes, start, end)
    return true
  }

  private parseNumberBytes(bytes: Buffer, start: number, end: number, column: ColumnBuilder): boolean {
    const negative = bytes[start] === 45
    const first = negative ? start + 1 : start
    const mark = this.readings & POINT ? 46 : 44
    let markAt = end
    let digits = 0
    for (let i = first; i < end; i++) {
      const digit = bytes[i] - 48
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit
      else if (bytes[i] === mark && markAt === end) markAt = i
      else return false
    }
    const whole = markAt - first
    const places = markAt === end ? 0 : end - markAt - 1
    if (whole + places === 0 || whole + places > 15 || (whole > 1 && bytes[first] === 48)) return false
    if (markAt < end) {
      const fitsBoth = places === 3 && whole >= 1 && whole <= 3 && bytes[first] !== 48
      if (this.readings === NUMBERS && !(fitsBoth && this.ambiguous)) return false
      if (this.readings === COMMA && !this.withComma) return false
      // Both are exact, so the quotient is rounded once, as Number() rounds.
      digits /= POWERS_OF_TEN[places]
      if (!Number.isInteger(digits)) this.tally.hasFraction = true
    }
    column.number(negative ? -digits : digits)
    return true
  }

  private parseText(row: Tokenizer, field: number, column: ColumnBuilder): boolean {
    const text = row.text(field).trim()
    const cell = { line: row.line, text }
    if (text === '' || isMissingMarker(text)) {
      if (text !== '') this.tally.firstMarker ??= cell
      this.tally.markers++
      column.primitive(null)
      return true
    }
    let fitting = TEXT
    let value: CellValue | undefined
    for (const reading of READINGS) {
      const read = this.readings & reading ? readAs(reading, text, this.chosenType, this.options) : undefined
      if (read === undefined) continue
      if (fitting === TEXT) value = read
      else if (!Object.is(read, value)) this.ambiguous ??= cell
      fitting |= reading
    }
    if (value === undefined && this.chosenType) return false
    this.narrowTo(fitting)
    if (value === undefined) {
      this.misfit = cell
      return this.parse(row, field, column)
    }
    this.hasValue = true
    this.note(value, cell)
    column.primitive(value)
    return true
  }

  private note(value: CellValue, cell: Cell): void {
    const { tally } = this
    tally.values++
    if (this.readings & DATES) tally.hasTime ||= (value as string).length > 10
    else if (typeof value === 'bigint') tally.firstBigint ??= cell
    else if (typeof value === 'string') tally.firstDecimal ??= cell
    else if (typeof value === 'number' && !Number.isInteger(value)) tally.hasFraction = true
    if (!this.withComma && cell.text.includes(',')) this.withComma = cell
  }
}
