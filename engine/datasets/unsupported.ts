import { InputError } from '../model/errors.ts'
import type { SourceFile } from './format.ts'

const SAVE_AS_CSV = 'Save it as CSV.'
const REWRITE = 'Write it as Parquet, CSV or JSON.'

/** `magic` and `start` are matched against the first bytes as Latin-1. */
interface Kind {
  what: string
  magic?: string
  start?: RegExp
  name?: RegExp
}

/** Of LZ4, Snappy and deflate, only the forms that Hadoop writes are read. */
const COMPRESSIONS: Kind[] = [
  { what: 'xz', magic: '\xfd7zXZ\0' },
  { what: '7-Zip', magic: "7z\xbc\xaf'" },
  { what: 'RAR', magic: 'Rar!\x1a' },
  { what: 'LZ4', magic: '\x04\x22\x4d\x18', name: /\.lz4$/i },
  { what: 'Snappy', magic: '\x82SNAPPY', name: /\.(snappy|sz)$/i },
  { what: 'deflate', name: /\.deflate$/i },
  { what: 'Brotli', name: /\.br$/i },
  { what: 'LZO', name: /\.lzo$/i },
]

/** Read as text, each of these would give rows of nonsense. */
const FOREIGN: (Kind & { remedy: string })[] = [
  { what: 'a zip archive', remedy: 'Unpack it first.', magic: 'PK\x03\x04' },
  { what: 'a tar archive', remedy: 'Unpack it first.', start: /^.{257}ustar(\0| {2}\0)/s },
  { what: 'an Excel 97 workbook', remedy: 'Save it as .xlsx or CSV.', magic: '\xd0\xcf\x11\xe0' },
  { what: 'a SQLite database', remedy: 'Export a table as CSV.', magic: 'SQLite format 3\0' },
  { what: 'a PDF', remedy: 'Get the table as CSV.', magic: '%PDF-' },
  { what: 'an Avro file among files of another kind', remedy: 'Open it by itself.', magic: 'Obj\x01' },
  { what: 'a damaged ORC file', remedy: 'Copy it again.', name: /\.orc$/i },
  { what: 'an Arrow file', remedy: REWRITE, magic: 'ARROW1\0' },
  { what: 'a Hadoop sequence file', remedy: REWRITE, magic: 'SEQ\x06' },
]

function find<T extends Kind>(kinds: T[], file: SourceFile): T | undefined {
  const head = file.head.toString('latin1', 0, 512)
  return kinds.find(
    ({ magic, start, name }) =>
      (magic && head.startsWith(magic)) || start?.test(head) || name?.test(file.name),
  )
}

/** Throws for a compression that no `--format` reads. */
export function refuseCompressed(file: SourceFile, format: string | undefined): void {
  const head = file.head.toString('latin1', 0, 5)
  const isBinary = ['PAR1\x15', 'PK\x03\x04', '\x1f\x8b'].some((magic) => head.startsWith(magic))
  if (file.compression && (isBinary || format === 'parquet' || format === 'xlsx')) {
    throw new InputError(
      `${file.name} is compressed with ${file.compression}, which Partscope reads only around text. Unpack it first.`,
    )
  }
  const kind = isBinary || file.compression ? undefined : find(COMPRESSIONS, file)
  if (kind) {
    throw new InputError(
      `${file.name} is compressed with ${kind.what}, in a form that Partscope does not read. Unpack it first.`,
    )
  }
}

/** Throws for a file of a known kind that is no dataset here. `start` is its first text. */
export function refuseForeign(file: SourceFile, start: string): void {
  const markup = { what: 'HTML or XML', remedy: `${SAVE_AS_CSV} To read its lines, use --format text.` }
  const kind = find(FOREIGN, file) ?? (/^<(!doctype|html|\?xml|table)\b/i.test(start) ? markup : undefined)
  if (kind)
    throw new InputError(`${file.name} is ${kind.what}, which Partscope does not read. ${kind.remedy}`)
}
