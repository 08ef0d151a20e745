import { basename } from 'node:path'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { readTables } from '../csv/csv-format.ts'
import { planParts } from '../csv/parts-plan.ts'
import { detectFormat, type Choice } from '../detect-format.ts'
import { contentName } from '../file-names.ts'
import type { DecodeContext, PartedSource, SourceFile } from '../format.ts'
import { openSource } from '../source-file.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { isAvro, readAvro } from '../tables/avro.ts'
import { isOrc, readOrc } from '../tables/orc.ts'
import { settleEncoding } from '../text/encoding.ts'
import { keyColumns } from './key-columns.ts'
import type { Listing } from './listing.ts'
import { readRecordParts } from './record-parts.ts'

/** For a sample, parts beyond this are not searched for their encoding, and are taken for UTF-8, as Spark writes. */
const SAMPLE_BYTES = 64 * 1024 * 1024

/** The largest part has the most to tell by, and every other that is not empty must agree with it. */
async function sharedFormat(files: SourceFile[], options: ReadOptions): Promise<Choice> {
  const ending = ({ name }: SourceFile): string => /\.[^.]*$/.exec(contentName(name))?.[0] ?? ''
  const filled = files.filter((file) => file.head.length > 0)
  const lead = filled.reduce((a, b) => (b.bytes > a.bytes ? b : a), filled[0] ?? files[0])
  if (lead.head.length === 0 && ending(lead) === '.parquet') return { format: 'parquet', warnings: [] }
  const choice = await detectFormat(lead, options)
  for (const file of filled) {
    const { format } = await detectFormat(file, options)
    // A short part is too little to tell a table from text.
    const isAlike = ending(file) === ending(lead) && [format, choice.format].sort().join() === 'csv,text'
    if (format === choice.format || isAlike) continue
    throw new InputError(
      `${lead.name} is ${choice.format}, but ${file.name} is ${format}. Choose one file, or name the format of all with --format.`,
    )
  }
  return choice
}

/** Reads a folder's parts as one dataset. */
export async function readFolder(
  path: string,
  listing: Listing,
  context: DecodeContext,
): Promise<StoredDataset> {
  const { options } = context
  const name = basename(path)
  const keys = keyColumns(name, listing.parts, options)
  const files: SourceFile[] = []
  for (const part of listing.parts)
    files.push(await openSource(part.path, `${name}/${part.name}`, part.bytes))
  const filled = files.filter((file) => file.head.length > 0)
  if (filled.length > 0 && !options.format) {
    if (filled.every(isOrc)) return readOrc(path, context, readFolder)
    if (filled.every(isAvro)) {
      const parts = filled.map((file) => ({ file, values: keys.values[files.indexOf(file)] }))
      return readAvro({ name, path, keys: keys.columns, warnings: listing.warnings }, parts, context)
    }
  }
  const { format, warnings } = await sharedFormat(files, options)
  if (format === 'xlsx') throw new InputError(`${path} is a folder of workbooks. Choose one of them.`)

  const source: PartedSource = {
    name,
    path,
    isFolder: true,
    keys: keys.columns,
    parts: [],
    warnings: [...listing.warnings, ...warnings],
  }
  let bytes = 0
  for (const [i, file] of files.entries()) {
    const isBeyondSample = options.rowsLimit !== undefined && (bytes += file.bytes) > SAMPLE_BYTES
    // Settled first, because the store cannot take back one part's rows.
    const encoding =
      format === 'parquet'
        ? ''
        : isBeyondSample
          ? (options.encoding ?? 'utf-8')
          : await settleEncoding(file, options.encoding, source.warnings)
    source.parts.push({ file, encoding, values: keys.values[i] })
  }
  if (format !== 'csv') return readRecordParts(source, format, context)
  return readTables(source, (quotes) => planParts(source, quotes, options), context)
}
