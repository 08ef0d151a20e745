import type { Column, ColumnType } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { readDate } from '../csv/date-text.ts'
import { readNumber } from '../csv/number-text.ts'
import { quoted } from '../messages.ts'
import type { Primitive } from '../store/entry-list.ts'
import type { Part } from './listing.ts'

const NULL_VALUE = '__HIVE_DEFAULT_PARTITION__'

/** Only the spellings that Spark writes: in a folder's name, 1,234 and 12e3 are codes. */
const READERS: ((text: string) => Primitive)[] = [
  (text) => (/^-?\d+(\.\d+(E-?\d+)?)?$/.test(text) ? readNumber(text, 'point') : undefined),
  (text) => (text === 'true' ? true : text === 'false' ? false : undefined),
  (text) => (/^\d{4}-\d\d-\d\d/.test(text) ? readDate(text, 'dmy') : undefined),
]

/** Spark escapes single ASCII characters, and other writers the bytes of UTF-8. */
function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}

function typeOf(reader: number, values: Primitive[]): ColumnType {
  if (reader === 1) return 'boolean'
  if (reader === 2) return values.some((value) => String(value).length > 10) ? 'timestamp' : 'date'
  const hasBigint = values.some((value) => typeof value === 'bigint')
  const hasFraction = values.some((value) => typeof value === 'number' && !Number.isInteger(value))
  if (values.some((value) => typeof value === 'string') || (hasBigint && hasFraction)) return 'decimal'
  return hasBigint ? 'bigint' : hasFraction ? 'number' : 'integer'
}

function inferred(texts: string[], asText: boolean): { type: ColumnType; values: Primitive[] } {
  if (texts.length === 0) return { type: 'empty', values: [] }
  for (const [reader, read] of asText ? [] : READERS.entries()) {
    const values = texts.map(read)
    // Versions 1.1 and 1.10 are two folders, and must stay two keys.
    const fits = !values.includes(undefined) && new Set(values).size === texts.length
    if (fits) return { type: typeOf(reader, values), values }
  }
  return { type: 'text', values: texts }
}

/** The columns that `key=value` folders stand for, and each part's values in them. */
export function keyColumns(
  title: string,
  parts: Part[],
  options: ReadOptions,
): { columns: Column[]; values: Primitive[][] } {
  const namesOf = (part: Part): string[] => part.keys.map(([key]) => unescaped(key))
  const names = namesOf(parts[0])
  const odd = parts.find((part) => namesOf(part).join('/') !== names.join('/'))
  if (odd) {
    throw new InputError(
      `${title}: ${quoted(parts[0].name)} and ${quoted(odd.name)} are not under the same keys. Choose a folder that holds one table.`,
    )
  }
  if (new Set(names).size < names.length) {
    throw new InputError(`${title}: a key repeats in ${quoted(parts[0].name)}. Choose a folder further in.`)
  }
  const values = parts.map((): Primitive[] => [])
  const columns = names.map((name, level) => {
    const cells = parts.map((part) => unescaped(part.keys[level][1]))
    const texts = [...new Set(cells)].filter((text) => text !== NULL_VALUE && text !== '')
    const column = inferred(texts, (options.types?.[name] ?? options.types?.['*']) === 'text')
    const valueOf = new Map(texts.map((text, i) => [text, column.values[i]]))
    cells.forEach((text, part) => values[part].push(valueOf.get(text) ?? null))
    return { name, type: column.type }
  })
  return { columns, values }
}
