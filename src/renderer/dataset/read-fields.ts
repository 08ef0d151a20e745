import type { Detected } from '../../../engine/model/dataset.ts'
import type { ReadOptions } from '../../../engine/model/read-options.ts'

type Format = NonNullable<ReadOptions['format']>
export type TypeOverride = NonNullable<ReadOptions['types']>[string]

export interface ReadField {
  name: keyof ReadOptions
  /** Messages name an option by its flag, so its control does too. */
  flag: string
  hint: string
  /** Absent when it applies to all. */
  formats?: Format[]
  choices?: string[]
  /** What holds when it is neither set nor detected. */
  usual?: string
}

export const TYPE_OVERRIDES: TypeOverride[] = ['text', 'number', 'boolean', 'date']
const TABLES: Format[] = ['csv', 'xlsx']
const YES_OR_NO = ['yes', 'no']

const FIELDS: ReadField[] = [
  {
    name: 'format',
    flag: '--format',
    hint: 'csv is any delimited text',
    choices: ['csv', 'json', 'jsonl', 'parquet', 'xlsx', 'text'],
  },
  { name: 'rowsLimit', flag: '--rows-limit', hint: 'Only the first rows, as a sample', usual: 'all' },
  { name: 'sheet', flag: '--sheet', hint: 'By name or number', formats: ['xlsx'] },
  {
    name: 'records',
    flag: '--records',
    hint: 'Where the array is, as in data.items',
    formats: ['json', 'jsonl'],
  },
  {
    name: 'encoding',
    flag: '--encoding',
    hint: 'Such as windows-1252',
    formats: ['csv', 'json', 'jsonl', 'text'],
  },
  { name: 'delimiter', flag: '--delimiter', hint: 'One character, or tab', formats: ['csv'] },
  {
    name: 'quotes',
    flag: '--quotes',
    hint: 'How a quote is escaped',
    formats: ['csv'],
    choices: ['double', 'backslash', 'none'],
  },
  {
    name: 'header',
    flag: '--header',
    hint: 'Whether the first row names the columns',
    formats: TABLES,
    choices: YES_OR_NO,
  },
  { name: 'skipLines', flag: '--skip-lines', hint: 'How many lines lie above the table', formats: TABLES },
  {
    name: 'dropLines',
    flag: '--drop-lines',
    hint: 'Lines to leave out, as in 2, 40',
    formats: TABLES,
    usual: 'none',
  },
  {
    name: 'decimal',
    flag: '--decimal',
    hint: 'The decimal mark',
    formats: TABLES,
    choices: ['point', 'comma'],
  },
  {
    name: 'dateOrder',
    flag: '--date-order',
    hint: 'How to read 01/02/2024',
    formats: TABLES,
    choices: ['dmy', 'mdy'],
  },
  {
    name: 'keepSpaces',
    flag: '--keep-spaces',
    hint: 'Do not trim text outside quotes',
    formats: TABLES,
    choices: ['yes'],
    usual: 'no',
  },
  {
    name: 'keepEmptyRows',
    flag: '--keep-empty-rows',
    hint: 'Read an empty row as nulls',
    formats: TABLES,
    choices: ['yes'],
    usual: 'no',
  },
  {
    name: 'nulls',
    flag: '--null',
    hint: 'Text that stands for a missing value. Enter adds it.',
    formats: TABLES,
    usual: 'add a marker',
  },
  {
    name: 'types',
    flag: '--type',
    hint: 'As in zip=text, or *=text for every column. Enter adds it.',
    formats: TABLES,
    usual: 'column=type',
  },
]

export function hasTypeOverrides(detected: Detected | undefined): boolean {
  return TABLES.some((format) => format === detected?.format)
}

/** Those that apply to the format, or all while it is unknown. One that is set stays, so that it can be cleared. */
export function readFields(read: ReadOptions, detected: Detected = {}): ReadField[] {
  const format = read.format ?? detected.format
  const found: Partial<Record<keyof ReadOptions, string[]>> = {
    sheet: detected.sheets,
    records: detected.recordPaths,
  }
  return FIELDS.filter(
    ({ name, formats }) => !format || !formats || formats.includes(format) || read[name] !== undefined,
  ).map((field) => ({ ...field, choices: found[field.name] ?? field.choices }))
}

export function optionText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  return value === '\t' ? 'tab' : Array.isArray(value) ? value.join(', ') : String(value ?? '')
}

export function withType(read: ReadOptions, column: string, type: string): ReadOptions {
  const others = Object.entries(read.types ?? {}).filter(([name]) => name !== column)
  const entries = type === '' ? others : [...others, [column, type]]
  return { types: entries.length > 0 ? Object.fromEntries(entries) : undefined }
}

/** What entering `text` in a control changes. The gateway refuses what is not valid, with the reason. */
export function changeFrom(read: ReadOptions, name: keyof ReadOptions, text: string): ReadOptions {
  if (name === 'nulls') return { nulls: [...new Set([...(read.nulls ?? []), text])] }
  if (name === 'types') {
    // The last one, because a column's name may hold "=" and a type's cannot.
    const [, column, type] = /^(.*)=(.+)$/s.exec(text) ?? ['', text, '?']
    return withType(read, column, type.trim())
  }
  // Another sheet has other lines and columns.
  if (name === 'sheet')
    return { sheet: text || undefined, types: undefined, skipLines: undefined, dropLines: undefined }
  if (text === '') return { [name]: undefined }
  if (name === 'skipLines' || name === 'rowsLimit') return { [name]: Number(text) }
  if (name === 'dropLines')
    return {
      dropLines: text
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(Number),
    }
  return { [name]: ['header', 'keepSpaces', 'keepEmptyRows'].includes(name) ? text === 'yes' : text }
}

/** The options that can be repeated, each with the change that takes it away. */
export function repeatedOptions(read: ReadOptions): { label: string; removal: ReadOptions }[] {
  const { nulls = [], types = {} } = read
  return [
    ...nulls.map((text) => ({
      label: `--null ${text}`,
      removal: { nulls: nulls.length > 1 ? nulls.filter((other) => other !== text) : undefined },
    })),
    ...Object.entries(types).map(([column, type]) => ({
      label: `--type ${column}=${type}`,
      removal: withType(read, column, ''),
    })),
  ]
}

export function describeReading(detected: Detected = {}): string {
  const { table, format, compression, sheet, records, encoding, delimiter, header } = detected
  return [
    table ?? format,
    compression,
    sheet && `sheet ${sheet}`,
    records && `records in ${records}`,
    encoding,
    delimiter && (delimiter === '\t' ? 'split at tabs' : `split at ${JSON.stringify(delimiter)}`),
    header !== undefined && (header ? 'with a header' : 'no header'),
  ]
    .filter(Boolean)
    .join(' · ')
}
