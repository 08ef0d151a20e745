// One flag for each of the overrides in `readOptionsSchema`.
import { InvalidArgumentError, type Command } from 'commander'
import type { ZodType } from 'zod'
import { readOptionsSchema, type ReadOptions } from '../../../engine/model/read-options.ts'
import { checked, numberIn, numberOrText } from './flag-values.ts'

const { shape } = readOptionsSchema

/** A flag that can be repeated is named for one of its values. */
export type ReadFlags = Omit<ReadOptions, 'types' | 'nulls'> & {
  type?: ReadOptions['types']
  null?: ReadOptions['nulls']
}

function textIn<Value>(schema: ZodType<Value>): (text: string) => Value {
  return (text) => checked(schema, text)
}

function addLines(text: string, earlier: number[] = []): ReadOptions['dropLines'] {
  return checked(shape.dropLines, [...earlier, ...text.split(',').map((line) => numberOrText(line.trim()))])
}

function addType(text: string, earlier: ReadOptions['types']): ReadOptions['types'] {
  // The last one, because a column's name may hold "=" and a type's cannot.
  const equals = text.lastIndexOf('=')
  if (equals < 1) throw new InvalidArgumentError('It must be COLUMN=TYPE, as in zip=text.')
  return checked(shape.types, { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) })
}

function addNull(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Reading the dataset, in place of what is detected:')
    .option('--format <name>', 'csv, json, jsonl, parquet, xlsx or text', textIn(shape.format))
    .option('--sheet <name>', 'which sheet of a workbook, by name or number', textIn(shape.sheet))
    .option(
      '--records <path>',
      'where the records are in a JSON object, as in data.items',
      textIn(shape.records),
    )
    .option('--delimiter <char>', 'what separates fields; "tab" for a tab', textIn(shape.delimiter))
    .option('--encoding <name>', 'such as windows-1252 or shift_jis', textIn(shape.encoding))
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip-lines <n>', 'how many lines lie above the table', numberIn(shape.skipLines))
    .option('--drop-lines <n,n>', 'rows to leave out, by their line in the file', addLines)
    .option('--quotes <style>', 'how a quote is escaped: double, backslash or none', textIn(shape.quotes))
    .option('--decimal <mark>', 'point or comma', textIn(shape.decimal))
    .option('--date-order <order>', 'how to read 01/02/2024: dmy or mdy', textIn(shape.dateOrder))
    .option(
      '--type <column=type>',
      'text, number, boolean or date; * is every other column; repeatable',
      addType,
    )
    .option('--null <text>', 'what stands for a missing value; repeatable', addNull)
    .option('--keep-spaces', 'do not trim text that is not in quotes')
    .option('--keep-empty-rows', 'read a row with no value as a row of nulls')
    .option(
      '--rows-limit <n>',
      'take only the first rows of a large table, as a sample',
      numberIn(shape.rowsLimit),
    )
    .optionsGroup('Options:')
}

/** Undefined when no such flag was given. */
export function readOptionsFrom(flags: ReadFlags): ReadOptions | undefined {
  const given = Object.entries({ ...flags, types: flags.type, nulls: flags.null }).filter(
    ([name, value]) => name in shape && value !== undefined,
  )
  return given.length > 0 ? Object.fromEntries(given) : undefined
}
