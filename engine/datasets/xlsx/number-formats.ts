// A date in a workbook is a number of days, and a code such as 00501 is 501. Only the cell's format tells.

export type NumberFormat =
  { kind: 'number' | 'date' | 'timestamp' | 'time' | 'duration' } | { kind: 'code'; pattern: string }

const MS_PER_DAY = 86_400_000
const LAST_DAY_OF_9999 = 2_958_465
/** The 1900 system has a 29 February that the year did not. */
const FALSE_LEAP_DAY = 60
const DAYS_TO_1904 = 1462
const DAY_ZERO_MS = Date.UTC(1899, 11, 30)

/** Formats that a workbook names only by number. From 27 to 36 and from 50 they are East Asian and Thai. */
const BUILT_IN: [first: number, last: number, code: string][] = [
  [14, 17, 'ymd'],
  [18, 21, 'h:mm'],
  [22, 22, 'ymd h:mm'],
  [27, 31, 'ymd'],
  [32, 33, 'h:mm'],
  [34, 36, 'ymd'],
  [45, 45, 'mm:ss'],
  [46, 46, '[h]:mm'],
  [47, 47, 'mm:ss'],
  [50, 58, 'ymd'],
  [71, 74, 'ymd'],
  [75, 76, 'h:mm'],
  [77, 77, 'ymd h:mm'],
  [78, 78, 'mm:ss'],
  [79, 79, '[h]:mm'],
  [80, 80, 'mm:ss'],
  [81, 81, 'ymd'],
]

export function numberFormat(id: number, declared: string | undefined): NumberFormat {
  const code = declared ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? ''
  const bare = code.replace(/"[^"]*"|[\\_*].|General|Standard/gi, '')
  if (/\[(h+|m+|s+)\]/i.test(bare)) return { kind: 'duration' }
  const letters = bare.replace(/\[[^\]]*\]|AM\/PM|A\/P/gi, '').split(';')[0]
  const hasDay = /[yd]/i.test(letters)
  if (/[hs]/i.test(letters)) return { kind: hasDay ? 'timestamp' : 'time' }
  if (hasDay || (/m/i.test(letters) && !/[0#?]/.test(letters))) return { kind: 'date' }
  const pattern = code.replace(/\[\$-\w+\]|;@$|["\\]/g, '')
  return /^0[0 -]*0$/.test(pattern) ? { kind: 'code', pattern } : { kind: 'number' }
}

/** Undefined when the pattern has no way to show the number. */
export function codeText(value: number, pattern: string): string | undefined {
  if (!Number.isSafeInteger(value) || value < 0) return undefined
  const digits = [...String(value)]
  const filled = [...pattern].reverse().map((mark) => (mark === '0' ? (digits.pop() ?? '0') : mark))
  return digits.join('') + filled.reverse().join('')
}

function clock(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0')
  return hours + new Date(ms % 3_600_000).toISOString().slice(13, ms % 1000 === 0 ? 19 : 23)
}

/** To the millisecond, which is as fine as a spreadsheet goes. Undefined when there is no such day. */
export function dateText(serial: number, kind: NumberFormat['kind'], from1904: boolean): string | undefined {
  const ms = Math.round(serial * MS_PER_DAY)
  if (kind === 'duration' || (kind === 'time' && ms <= MS_PER_DAY))
    return (ms < 0 ? '-' : '') + clock(Math.abs(ms))
  const counted = Math.floor(ms / MS_PER_DAY)
  const ofDay = ms - counted * MS_PER_DAY
  if (!from1904 && (counted === 0 || counted === FALSE_LEAP_DAY)) return undefined
  // Excel has no negative days. LibreOffice and Google Sheets count them from day zero.
  const day = counted + (from1904 ? DAYS_TO_1904 : counted > 0 && counted < FALSE_LEAP_DAY ? 1 : 0)
  if (day > LAST_DAY_OF_9999 || day < -693_593) return undefined
  const date = new Date(DAY_ZERO_MS + day * MS_PER_DAY).toISOString().slice(0, 10)
  return kind === 'date' && ofDay === 0 ? date : `${date}T${clock(ofDay)}`
}
