export type DateOrder = 'dmy' | 'mdy'

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
const LONGEST_TEXT = 64

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4})(?!\d)/i
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})(?!\d)/i
const TIME =
  /^(?:T|,? +)(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?\s?([AP]M)? ?(?:(Z|UTC|GMT)|([+-]\d\d)(?::?([0-5]\d))?)?$/i

export function isDay(year: number, month: number, day: number): boolean {
  if (month === 2 && day === 29) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
  return month >= 1 && month <= 12 && day >= 1 && day <= DAYS_IN_MONTH[month - 1]
}

function monthOf(name: string): number {
  const lower = name.toLowerCase()
  return MONTHS.findIndex((month) => month.startsWith(lower)) + 1
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value)
}

function timeText(text: string): string | undefined {
  if (text === '') return ''
  const parts = TIME.exec(text)
  if (!parts) return undefined
  const [, hours, minutes, seconds = '00', fraction, half, utc, zoneHours, zoneMinutes = '00'] = parts
  let hour = Number(hours)
  if (hour > (half ? 12 : 23)) return undefined
  if (half) hour = (hour % 12) + (half.toUpperCase() === 'PM' ? 12 : 0)
  const offset = zoneHours ? `${zoneHours}:${zoneMinutes}` : ''
  const zone = utc || offset.endsWith('00:00') ? 'Z' : offset
  return `T${twoDigits(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${zone}`
}

function isoText(year: string, month: number, day: number, rest: string): string | undefined {
  const time = timeText(rest)
  if (time === undefined || !isDay(Number(year), month, day)) return undefined
  return `${year}-${twoDigits(month)}-${twoDigits(day)}${time}`
}

/**
 * A date or timestamp as ISO 8601 text, with its own zone or none. With dots the day comes first
 * everywhere, so that spelling reads month first only when `orderIsChosen`.
 */
export function readDate(text: string, order: DateOrder, orderIsChosen = false): string | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  let parts = YEAR_FIRST.exec(text)
  if (parts) return isoText(parts[1], Number(parts[3]), Number(parts[4]), text.slice(parts[0].length))
  parts = YEAR_LAST.exec(text)
  if (parts) {
    const dayFirst = order === 'dmy' || (parts[2] === '.' && !orderIsChosen)
    const [day, month] = dayFirst ? [parts[1], parts[3]] : [parts[3], parts[1]]
    return isoText(parts[4], Number(month), Number(day), text.slice(parts[0].length))
  }
  parts = DAY_THEN_NAME.exec(text)
  if (parts) return isoText(parts[3], monthOf(parts[2]), Number(parts[1]), text.slice(parts[0].length))
  parts = NAME_THEN_DAY.exec(text)
  if (parts) return isoText(parts[3], monthOf(parts[1]), Number(parts[2]), text.slice(parts[0].length))
  return undefined
}

function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 48
  const ones = bytes[at + 1] - 48
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 100
}

/** Whether the bytes are what `readDate` would return, but perhaps for a space in place of the T. */
export function isIsoBytes(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start < 10 || bytes[start + 4] !== 45 || bytes[start + 7] !== 45) return false
  const century = pairAt(bytes, start)
  const year = pairAt(bytes, start + 2)
  if (century > 99 || year > 99) return false
  if (!isDay(century * 100 + year, pairAt(bytes, start + 5), pairAt(bytes, start + 8))) return false
  if (end - start === 10) return true
  if (end - start < 19 || end - start > LONGEST_TEXT) return false
  if (bytes[start + 10] !== 84 && bytes[start + 10] !== 32) return false
  if (bytes[start + 13] !== 58 || bytes[start + 16] !== 58 || pairAt(bytes, start + 11) > 23) return false
  if (pairAt(bytes, start + 14) > 59 || pairAt(bytes, start + 17) > 59) return false
  let at = start + 19
  if (at < end && bytes[at] === 46) {
    for (at++; at < end && bytes[at] >= 48 && bytes[at] <= 57;) at++
    if (at === start + 20) return false
  }
  if (end - at !== 6) return at === end || (at === end - 1 && bytes[at] === 90)
  const isSigned = bytes[at] === 43 || bytes[at] === 45
  const hours = pairAt(bytes, at + 1)
  const minutes = pairAt(bytes, at + 4)
  return isSigned && bytes[at + 3] === 58 && hours < 100 && minutes < 60 && hours + minutes > 0
}
