export type DecimalMark = 'point' | 'comma'

/** A number where that is exact; else a bigint, or a decimal's digits. */
export type ExactNumber = number | bigint | string

/** A double holds any decimal of 15 digits, and 17 are enough to print any double. */
const ALWAYS_EXACT_DIGITS = 15
const PRINTOUT_DIGITS = 17
const LONGEST_TEXT = 1000
const SMALLEST_NORMAL = 2.2250738585072014e-308

function pattern(mark: string, group: string): RegExp {
  const grouped = [group, "['’]", '[\u00a0\u202f\u2009]'].map((gap) => `[1-9]\\d{0,2}(?:${gap}\\d{3})+`)
  // With plain spaces and no fraction, it is as likely a phone number.
  const spaced = `[1-9]\\d{0,2}(?: \\d{3})+(?=${mark}\\d)`
  const lakhs = mark === ',' ? [] : ['[1-9]\\d?(?:,\\d\\d)+,\\d{3}']
  const whole = ['\\d*', ...grouped, spaced, ...lakhs].join('|')
  return new RegExp(`^([+-]?)(${whole})(?:${mark}(\\d*))?(?:[eE]([+-]?\\d{1,4}))?$`)
}

const PATTERNS = { point: pattern('\\.', ','), comma: pattern(',', '\\.') }
const NOT_FINITE = /^([+-]?)(?:(NaN|nan|NAN)|[Ii]nf(?:inity)?|INF(?:INITY)?)$/
const TYPOGRAPHIC = /[\u2212\uff0b-\uff19]/g

function exactDecimal(text: string, digits: string, hasExponent: boolean): ExactNumber {
  const value = Number(text)
  const significant = digits.replace(/^0+/, '')
  let count = significant.length
  while (count > 0 && significant[count - 1] === '0') count--
  if (count === 0) return value
  const size = Math.abs(value)
  if (size === 0 || size === Infinity) return text
  if (count <= ALWAYS_EXACT_DIGITS && size >= SMALLEST_NORMAL) return value
  // NumPy prints doubles with 19 digits and an exponent; a long decimal without one is a database's.
  if (count > (hasExponent ? 100 : PRINTOUT_DIGITS)) return text
  const wanted = significant.slice(0, count)
  const digitsOf = (printed: string): string => printed.replace(/\.|e.*/g, '')
  if (digitsOf(size.toExponential()) === wanted || digitsOf(size.toExponential(count - 1)) === wanted)
    return value
  // C rounds a tie to the even digit, where toExponential rounds it up.
  return digitsOf(size.toExponential(100)).replace(/0+$/, '') === `${wanted}5` && count === PRINTOUT_DIGITS
    ? value
    : text
}

/** Undefined when the text is no number, or is a code such as 00501 and `codesToo` is off. */
export function readNumber(text: string, mark: DecimalMark, codesToo = false): ExactNumber | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  const plain = Number(text)
  // The usual printout of a double, which needs none of the checks below.
  if (mark === 'point' && Math.abs(plain) <= Number.MAX_SAFE_INTEGER && String(plain) === text) return plain
  const ascii = text.replace(TYPOGRAPHIC, (sign) => (sign === '\u2212' ? '-' : sign.normalize('NFKC')))
  const parts = PATTERNS[mark].exec(ascii)
  if (!parts) {
    const word = NOT_FINITE.exec(ascii)
    if (!word) return undefined
    return word[2] ? NaN : word[1] === '-' ? -Infinity : Infinity
  }
  const [, sign, grouped, fraction, exponent] = parts as (string | undefined)[]
  const whole = grouped!.replace(/\D/g, '')
  if (!whole && !fraction) return undefined
  const isInteger = fraction === undefined && exponent === undefined
  const isPhoneNumber = sign === '+' && isInteger && grouped === whole && whole.length > 7
  if (!codesToo && (/^0\d/.test(whole) || isPhoneNumber)) return undefined

  const signed = (sign === '-' ? '-' : '') + (whole || '0')
  if (isInteger) return Number.isSafeInteger(Number(signed)) ? Number(signed) : BigInt(signed)
  const decimal = signed + (fraction ? `.${fraction}` : '') + (exponent ? `e${exponent}` : '')
  return exactDecimal(decimal, whole + (fraction ?? ''), exponent !== undefined)
}
