// A reading is one way to turn a column's text into values. A column starts with all of them, as a set of
// bits, and each cell strikes out those that do not fit it. With none left, the column is text.

import type { ReadOptions } from '../../model/read-options.ts'
import { readDate } from './date-text.ts'
import { readNumber, type ExactNumber } from './number-text.ts'

export const TEXT = 0
export const POINT = 1
export const COMMA = 2
export const BOOLEAN = 4
export const DAY_FIRST = 8
export const MONTH_FIRST = 16
export const NUMBERS = POINT | COMMA
export const DATES = DAY_FIRST | MONTH_FIRST
export const READINGS = [POINT, COMMA, BOOLEAN, DAY_FIRST, MONTH_FIRST]

export type ChosenType = NonNullable<ReadOptions['types']>[string]
export type CellValue = ExactNumber | boolean

const READINGS_OF_TYPE = { text: TEXT, number: NUMBERS, boolean: BOOLEAN, date: DATES }

/** Null among numbers, dates or booleans. Among text they are text: NA is Namibia. */
const MISSING = new Set(['NA', 'N/A', 'n/a', '#N/A', '<NA>', 'NULL', 'null', 'None', 'NaT', '\\N'])

export function isMissingMarker(text: string): boolean {
  return MISSING.has(text)
}

export function allowedReadings(type: ChosenType | undefined, options: ReadOptions): number {
  let readings = type ? READINGS_OF_TYPE[type] : NUMBERS | BOOLEAN | DATES
  if (options.decimal) readings &= options.decimal === 'point' ? ~COMMA : ~POINT
  if (options.dateOrder) readings &= options.dateOrder === 'dmy' ? ~MONTH_FIRST : ~DAY_FIRST
  return readings
}

/** Undefined when the reading does not fit. */
export function readAs(
  reading: number,
  text: string,
  type?: ChosenType,
  options?: ReadOptions,
): CellValue | undefined {
  if (reading & NUMBERS) return readNumber(text, reading === POINT ? 'point' : 'comma', type === 'number')
  if (reading & DATES) return readDate(text, reading === DAY_FIRST ? 'dmy' : 'mdy', !!options?.dateOrder)
  if (/^true$/i.test(text) || (type === 'boolean' && /^(1|t|y|yes)$/i.test(text))) return true
  if (/^false$/i.test(text) || (type === 'boolean' && /^(0|f|n|no)$/i.test(text))) return false
  return undefined
}

export function kindOf(text: string): Exclude<ChosenType, 'text'> | undefined {
  const reading = READINGS.find((candidate) => readAs(candidate, text) !== undefined)
  if (reading === undefined) return undefined
  return reading & NUMBERS ? 'number' : reading & DATES ? 'date' : 'boolean'
}
