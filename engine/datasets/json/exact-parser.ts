import { readNumber, type ExactNumber } from '../csv/number-text.ts'
import { quoted } from '../messages.ts'

export const MAX_DEPTH = 500

const SPACE = /[ \t\r\n]*/y
// Python's json module writes NaN and Infinity, and Spark reads them.
const WORD = /true|false|null|NaN|-?Infinity/y
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\d.])/y
const WORDS: Record<string, unknown> = { true: true, false: false, null: null }

const REMEDIES: [start: RegExp, remedy: string][] = [
  [/^(\/[/*]|#)/, 'JSON has no comments.'],
  [/^```/, 'Remove the Markdown fence around the JSON.'],
  [/^['“‘]/, 'JSON needs straight double quotes.'],
  [/^[\]}]/, 'Look for a comma or a bracket too many.'],
]

export class JsonFault extends Error {
  readonly offset: number

  constructor(message: string, offset: number) {
    super(message)
    this.offset = offset
  }
}

export function exactNumber(text: string): ExactNumber {
  return readNumber(text, 'point') ?? text
}

/** What to say of `text`, which stands where `wanted` should. */
export function unexpected(wanted: string, text: string): string {
  if (text === '') return `the file ends where ${wanted} should be. It may be cut short.`
  const found = /^[^\r\n]{0,24}/.exec(text)![0]
  const remedy =
    REMEDIES.find(([start]) => start.test(found))?.[1] ??
    'Mend it, or if this is not JSON, use --format text or csv.'
  return `expected ${wanted}, but found ${quoted(found)}. ${remedy}`
}

/** Parses the records that `JSON.parse` would round or refuse: it keeps every digit, and places a fault. */
export class ExactParser {
  /** The outermost object's keys whose number was kept as text. */
  readonly decimals = new Set<string>()
  repeatedKey: string | undefined
  private at = 0
  private readonly text: string

  constructor(text: string) {
    this.text = text
  }

  parse(): unknown {
    const value = this.value(0)
    if (this.peek() !== undefined) this.fail('the end of the value')
    return value
  }

  private value(depth: number): unknown {
    const first = this.peek()
    if (first === '"') return this.string()
    if (first === '{' || first === '[') {
      if (depth === MAX_DEPTH) {
        throw new JsonFault(
          `values nest more than ${MAX_DEPTH} deep, which is the limit. Flatten them.`,
          this.at,
        )
      }
      this.at++
      return first === '{' ? this.object(depth + 1) : this.array(depth + 1)
    }
    const number = this.match(NUMBER)
    if (number) return exactNumber(number)
    const word = this.match(WORD) ?? this.fail('a value')
    return word in WORDS ? WORDS[word] : Number(word)
  }

  private array(depth: number): unknown[] {
    const items: unknown[] = []
    if (this.take(']')) return items
    do items.push(this.value(depth))
    while (this.take(','))
    return this.take(']') ? items : this.fail('a comma or ]')
  }

  private object(depth: number): object {
    const members = new Map<string, unknown>()
    if (this.take('}')) return {}
    do {
      const key = this.peek() === '"' ? this.string() : this.fail('a key in quotes')
      if (!this.take(':')) this.fail('a colon')
      if (members.has(key)) this.repeatedKey ??= key
      const isQuoted = this.peek() === '"'
      const value = this.value(depth)
      if (depth === 1 && !isQuoted && typeof value === 'string') this.decimals.add(key)
      members.set(key, value)
    } while (this.take(','))
    // Unlike assignment, this makes __proto__ an ordinary key.
    return this.take('}') ? Object.fromEntries(members) : this.fail('a comma or }')
  }

  private string(): string {
    const { text } = this
    const start = this.at++
    for (; text[this.at] !== '"'; this.at += text[this.at] === '\\' ? 2 : 1) {
      if (this.at >= text.length) this.fail('a closing quote')
      if (text[this.at] >= ' ') continue
      const fault = /[\r\n]/.test(text[this.at])
        ? 'the line ends inside quotes. Close them, or write a line break as \\n.'
        : 'a tab or another control character inside quotes. Write it as an escape, such as \\t.'
      throw new JsonFault(fault, this.at)
    }
    const literal = text.slice(start, ++this.at)
    if (!literal.includes('\\')) return literal.slice(1, -1)
    try {
      return JSON.parse(literal) as string
    } catch {
      throw new JsonFault('a backslash that starts no escape. Write a backslash as \\\\.', start)
    }
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at
    const found = pattern.exec(this.text)?.[0]
    this.at += found?.length ?? 0
    return found
  }

  private peek(): string | undefined {
    if (this.text[this.at] <= ' ') this.match(SPACE)
    return this.text[this.at]
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false
    this.at++
    return true
  }

  private fail(wanted: string): never {
    throw new JsonFault(unexpected(wanted, this.text.slice(this.at, this.at + 24)), this.at)
  }
}
