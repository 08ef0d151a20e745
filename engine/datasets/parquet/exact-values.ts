// Integers, decimals and times in the forms that a CSV gives, with no digit lost.

const MS_PER_DAY = 86_400_000
/** The Gregorian calendar repeats every 400 years. */
const DAYS_PER_CYCLE = 146_097

export function integer(value: bigint): number | bigint {
  const number = Number(value)
  return Number.isSafeInteger(number) ? number : value
}

export function decimal(digits: string): number | string {
  const number = Number(digits)
  if (digits.length <= 15) return number
  const significant = (text: string): string => text.replace(/e.*|[-.]/g, '').replace(/^0+|0+$/g, '')
  const exact =
    significant(String(number)) === significant(digits) &&
    (!Number.isInteger(number) || Number.isSafeInteger(number))
  return exact ? number : digits
}

/** Spark's years reach further than a Date's, so whole cycles are counted apart. */
export function isoDate(days: number): string {
  const cycles = Math.floor(days / DAYS_PER_CYCLE)
  const date = new Date((days - cycles * DAYS_PER_CYCLE) * MS_PER_DAY)
  const year = date.getUTCFullYear() + cycles * 400
  const sign = year < 0 ? '-' : year > 9999 ? '+' : ''
  const month = twoDigits(date.getUTCMonth() + 1)
  return `${sign}${String(Math.abs(year)).padStart(sign ? 6 : 4, '0')}-${month}-${twoDigits(date.getUTCDate())}`
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value)
}

/** `ticks` count from midnight, in units of 10^-fractionDigits seconds. */
export function isoTime(ticks: number, fractionDigits: number): string {
  const fraction = ticks % 10 ** fractionDigits
  const seconds = (ticks - fraction) / 10 ** fractionDigits
  const minutes = Math.floor(seconds / 60)
  const clock = `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds % 60)}`
  if (fraction === 0) return clock
  const digits = String(fraction).padStart(fractionDigits, '0')
  return `${clock}.${digits.replace(/(000)+$/, '')}`
}

export function isoTimestamp(ticks: bigint, fractionDigits: number): string {
  const perDay = BigInt(86_400 * 10 ** fractionDigits)
  const ofDay = ((ticks % perDay) + perDay) % perDay
  return `${isoDate(Number((ticks - ofDay) / perDay))}T${isoTime(Number(ofDay), fractionDigits)}`
}
