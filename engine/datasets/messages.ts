import { InputError } from '../model/errors.ts'
import { formatCount } from '../model/units.ts'

const QUOTED_CHARACTERS = 60

export function atLine(fileName: string, line: number, text: string): string {
  return `${fileName}, line ${formatCount(line)}: ${text}`
}

export function errorAt(fileName: string, line: number, text: string): InputError {
  return new InputError(atLine(fileName, line, text))
}

/** Text from a file, short and without the control characters that a terminal would obey. */
export function quoted(text: string): string {
  const short = text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text
  return JSON.stringify(short).replace(/\p{Cc}/gu, '\ufffd')
}

/** The flag that sets a column's type, ready to paste into a shell. */
export function typeFlag(column: string, type: string): string {
  return /^[\p{L}\d_.-]+$/u.test(column)
    ? `--type ${column}=${type}`
    : `--type ${quoted(`${column}=${type}`)}`
}
