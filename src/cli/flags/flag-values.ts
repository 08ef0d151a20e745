// Turn a flag's text into a value. Commander puts the flag's name before each message.
import { resolve } from 'node:path'
import { InvalidArgumentError } from 'commander'
import type { ZodType } from 'zod'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'

/** `Number` alone would take "", "0x10" and "Infinity". */
const DECIMAL = /^-?(\d+\.?\d*|\.\d+)$/

export function checked<Value>(schema: ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  const { message } = result.error.issues[0]
  throw new InvalidArgumentError(message.startsWith('must') ? `It ${message}.` : message)
}

/** Text that is no number stays text, for a schema to refuse in its own words. */
export function numberOrText(text: string): number | string {
  return DECIMAL.test(text) ? Number(text) : text
}

export function numberIn<Value>(schema: ZodType<Value>): (text: string) => Value {
  return (text) => checked(schema, numberOrText(text))
}

/** Numbers with commas between. A flag that is given twice adds to its list. */
export function numbersIn(
  schema: ZodType<number | undefined>,
): (text: string, earlier?: number[]) => number[] {
  return (text, earlier = []) => [
    ...earlier,
    ...text.split(',').map((item) => checked(schema, numberOrText(item.trim())) as number),
  ]
}

export function notEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.')
  return text
}

export function absolutePath(text: string): string {
  return resolve(notEmpty(text))
}

export function partitioning(text: string): PartitionBy {
  if (text === 'range' || text === 'file') return { kind: text }
  if (/^hash:./s.test(text)) return { kind: 'hash', column: text.slice('hash:'.length) }
  throw new InvalidArgumentError('It must be range, file or hash:COLUMN.')
}

/** A flag that is given twice adds to its list. */
export function names(text: string, earlier: string[] = []): string[] {
  const list = [...earlier, ...text.split(',').map((name) => name.trim())]
  if (list.includes(''))
    throw new InvalidArgumentError('It must be names with commas between, as in map,mapPartitions.')
  return list
}
