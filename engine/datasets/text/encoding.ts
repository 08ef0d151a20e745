import { isAscii, isUtf8 } from 'node:buffer'
import { InputError } from '../../model/errors.ts'
import type { SourceFile } from '../format.ts'
import { atLine, errorAt, quoted } from '../messages.ts'
import { decoderFor, MIXED_UTF8, NON_ASCII, rawBlocks, Undecodable, utf8Blocks } from './utf8-blocks.ts'

const EVIDENCE_BYTES = 64 * 1024
/** chardet's scale is 0 to 100. Below this it has only seen that the bytes are possible. */
const MIN_CONFIDENCE = 30
/** On a word or two, chardet is sure and wrong. */
const MIN_DISTINCT_BYTES = 16

/** The UTF-32 mark starts with the UTF-16 one, so it comes first. */
const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

/** Windows writes these supersets of what chardet names. */
const WINDOWS_NAMES: Record<string, string> = {
  'iso-8859-1': 'windows-1252',
  'iso-8859-9': 'windows-1254',
  'euc-kr': 'cp949',
}

function evidentEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4)
  const marked = MARKS.find(([hex]) => start.startsWith(hex))
  if (marked) return marked[1]
  const zeros = [0, 0]
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0))
  if (zeros[1] > head.length / 8 && zeros[0] < zeros[1] / 8) return 'utf-16le'
  if (zeros[0] > head.length / 8 && zeros[1] < zeros[0] / 8) return 'utf-16be'
  return undefined
}

/** The file's first text, right as far as it is ASCII: enough to tell a format by. */
export async function headText(file: SourceFile): Promise<string> {
  const encoding = evidentEncoding(file.head) ?? 'utf-8'
  if (encoding === 'utf-8') return file.head.toString()
  return (await decoderFor(encoding)).write(file.head).toString()
}

/** NUL is left out: fixed-width exports pad with it. 1 to 3 and 28 to 31 are used as delimiters. */
function looksBinary(head: Buffer): boolean {
  const controls = head.filter((byte) => (byte > 3 && byte < 9) || (byte > 13 && byte < 26))
  return controls.length > 2 + head.length / 100 || (head.length > 0 && head.every((byte) => byte === 0))
}

interface Evidence {
  /** Runs of bytes that hold something other than ASCII, by whether they are valid UTF-8. */
  valid: number
  invalid: Buffer[]
  firstInvalidLine: number
}

async function gatherEvidence(file: SourceFile): Promise<Evidence> {
  const evidence: Evidence = { valid: 0, invalid: [], firstInvalidLine: 0 }
  let line = 1
  let size = 0
  let rest = ''
  const take = (text: string): void => {
    if (!/[\x80-\xff]/.test(text)) return
    for (const [run] of text.matchAll(/[^\t,;"]+/g)) {
      const bytes = Buffer.from(run, 'latin1')
      if (isAscii(bytes)) continue
      // Ì or Í before a symbol is valid UTF-8 by accident far more often than a combining accent is meant.
      if (isUtf8(bytes)) evidence.valid += /[\xcc\xcd]/.test(run) ? 0 : 1
      else {
        evidence.firstInvalidLine ||= line
        evidence.invalid.push(bytes.subarray(0, EVIDENCE_BYTES))
        size += bytes.length
      }
    }
  }
  for await (const { bytes } of rawBlocks(file)) {
    const lines = (rest + bytes.toString('latin1')).split(/\r\n|\n|\r(?!$)/)
    rest = lines.pop()!
    for (const text of lines) {
      take(text)
      line++
    }
    if (size > EVIDENCE_BYTES) return evidence
    if (rest.length > 16 * EVIDENCE_BYTES) {
      const cut = rest.lastIndexOf(',') + 1 || rest.length
      take(rest.slice(0, cut))
      rest = rest.slice(cut)
    }
  }
  take(rest)
  return evidence
}

function isMostlyUtf8(sample: Buffer): boolean {
  const characters = sample.toString('latin1').match(NON_ASCII) ?? []
  return characters.filter((character) => character.length === 1).length <= characters.length / 3
}

/** Accents stand among ASCII letters, while other scripts make whole words of high bytes. */
function looksLatin(text: string): boolean {
  const words = text.match(/[a-z\x80-\xff]+/gi)?.filter((word) => /[\x80-\xff]/.test(word)) ?? []
  const letters = words.join('')
  const high = letters.replace(/[a-z]/gi, '').length
  const inRuns = letters.match(/[\x80-\xff]{3,}/g)?.join('').length ?? 0
  return inRuns < high / 3 || high < letters.length / 2
}

async function guessCodePage(sample: Buffer): Promise<string | undefined> {
  const [best, second] = (await import('chardet')).default.analyse(sample)
  const isClear = best?.confidence >= MIN_CONFIDENCE && best.confidence > (second?.confidence ?? 0)
  const name = isClear ? best.name.toLowerCase() : undefined
  const text = sample.toString('latin1')
  const isLatin = looksLatin(text)
  if (
    name &&
    !name.startsWith('utf') &&
    (!isLatin || best.confidence > 80 || /125[04]|8859-[29]/.test(name))
  ) {
    // A few accents are too little to tell one Latin code page from another.
    const isEnough = isLatin
      ? sample.length > 1000
      : new Set(text.match(/[\x80-\xff]/g)).size >= MIN_DISTINCT_BYTES
    if (isEnough) return WINDOWS_NAMES[name] ?? name
  }
  return isLatin ? 'windows-1252' : undefined
}

/**
 * Runs `read` with the file's encoding. UTF-8 is assumed until a byte says otherwise; then `read` runs
 * again with a code page, and a warning that shows the result of that guess.
 */
export async function withEncoding<T>(
  file: SourceFile,
  chosen: string | undefined,
  read: (encoding: string, warnings: string[]) => Promise<T>,
): Promise<T> {
  const known = chosen ?? evidentEncoding(file.head)
  if (known === undefined && looksBinary(file.head)) {
    throw new InputError(`${file.name} is not text. Save it as CSV, or if it is text, name its --encoding.`)
  }
  try {
    return await read(known ?? 'utf-8', [])
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error
  }

  const { valid, invalid, firstInvalidLine: line } = await gatherEvidence(file)
  const first = invalid[0] ?? Buffer.alloc(0)
  const fault = `${quoted(first.toString())} is not valid UTF-8`
  if (chosen !== undefined) {
    throw errorAt(file.name, line, `${fault}. Mend that value, or change --encoding.`)
  }
  const sample = Buffer.concat(invalid.flatMap((run) => [run, Buffer.from(' ')]))
  const isMixed = known !== undefined || valid >= invalid.length || isMostlyUtf8(sample)
  const guess = isMixed ? MIXED_UTF8 : await guessCodePage(sample)
  if (guess === undefined) {
    const remedy = 'Name it with --encoding, such as windows-1251, gbk, shift_jis or cp949.'
    throw errorAt(file.name, line, `${fault}, and there is too little text to tell the encoding. ${remedy}`)
  }
  const decoder = await decoderFor(guess)
  const shown = quoted(Buffer.concat([decoder.write(first), decoder.end()]).toString())
  const cause = isMixed
    ? 'bytes that are not UTF-8, unlike the rest, were read as windows-1252'
    : `not UTF-8, so the file was read as ${guess}`
  const warning = `${cause}, which gives ${shown}. If that is wrong, use --encoding.`
  return read(guess, [atLine(file.name, line, warning)])
}

/** The encoding that reads the whole file, for a reader that cannot start again. */
export function settleEncoding(
  file: SourceFile,
  chosen: string | undefined,
  warnings: string[],
): Promise<string> {
  return withEncoding(file, chosen, async (encoding, guesses) => {
    const blocks = utf8Blocks(file, encoding)
    while (!(await blocks.next()).done);
    warnings.push(...guesses)
    return encoding
  })
}
