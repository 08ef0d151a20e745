import { InputError } from '../model/errors.ts'
import type { Format, SourceFile } from './format.ts'

const SAVE_AS_CSV = 'Save it as CSV.'
const UNPACK = 'Unpack it first.'

/** Read as delimited text, each of these would give rows of nonsense. `start` is matched as Latin-1. */
const KINDS: { what: string; remedy: string; start?: RegExp; magic?: string; name?: RegExp }[] = [
  { what: 'a Parquet file', remedy: SAVE_AS_CSV, magic: 'PAR1\x15', name: /\.parquet$/i },
  { what: 'a workbook or a zip archive', remedy: SAVE_AS_CSV, magic: 'PK\x03\x04' },
  { what: 'an Excel 97 workbook', remedy: SAVE_AS_CSV, magic: '\xd0\xcf\x11\xe0' },
  { what: 'compressed with gzip', remedy: UNPACK, magic: '\x1f\x8b' },
  { what: 'compressed with zstd', remedy: UNPACK, magic: '\x28\xb5\x2f\xfd' },
  { what: 'compressed with bzip2', remedy: UNPACK, start: /^BZh\d1AY&SY/ },
  { what: 'a SQLite database', remedy: 'Export a table as CSV.', magic: 'SQLite format 3\0' },
  { what: 'a PDF', remedy: 'Get the table as CSV.', magic: '%PDF-' },
  { what: 'HTML or XML', remedy: SAVE_AS_CSV, start: /^\s*<(!doctype|html|\?xml|table)\b/i },
  {
    what: 'JSON',
    remedy: "Save it as CSV, or parse it in the job's data export.",
    start: /^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/,
    name: /\.(json|jsonl|ndjson)$/i,
  },
]

function kindOf(file: SourceFile): (typeof KINDS)[number] | undefined {
  const head = file.head.toString('latin1').replace(/^\xef\xbb\xbf/, '')
  return KINDS.find(
    ({ magic, start, name }) =>
      (magic && head.startsWith(magic)) || start?.test(head) || name?.test(file.name),
  )
}

export const unsupported: Format = {
  accepts: (file) => kindOf(file) !== undefined,
  async decode(file) {
    const { what, remedy } = kindOf(file)!
    throw new InputError(`${file.name} is ${what}, and Partscope reads delimited text. ${remedy}`)
  },
}
