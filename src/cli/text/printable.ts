// Names, values and error texts come from users' files. Raw, they could move the cursor or recolour a terminal.

const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** One line, with control characters written as escapes. */
export function printable(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => SHORT_ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Like `printable`, but line ends stay. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n')
}

const NARROW_ONLY = /^[ -\u02ff]*$/
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/u

function characterWidth(character: string): number {
  if (/[\p{Mn}\p{Cf}]/u.test(character)) return 0
  return WIDE.test(character) ? 2 : 1
}

/** The columns that text takes in a terminal. */
export function widthOf(text: string): number {
  if (NARROW_ONLY.test(text)) return text.length
  return [...text].reduce((width, character) => width + characterWidth(character), 0)
}

export function truncate(text: string, columns: number): string {
  if (widthOf(text) <= columns) return text
  let kept = ''
  let width = 0
  for (const character of text) {
    width += characterWidth(character)
    if (width >= columns) break
    kept += character
  }
  return `${kept}…`
}
