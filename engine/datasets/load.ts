import { basename, resolve } from 'node:path'
import { InputError } from '../model/errors.ts'
import type { ReadOptions } from '../model/read-options.ts'
import { cached } from './cache.ts'
import { csv } from './csv/csv-format.ts'
import { detectFormat, type FormatName } from './detect-format.ts'
import { readFolder } from './folder/read-folder.ts'
import type { DecodeContext, Format } from './format.ts'
import { readJson } from './json/json-records.ts'
import { parquet } from './parquet/parquet-format.ts'
import { decodeWith } from './record-file.ts'
import { openSource } from './source-file.ts'
import { changeSince, look } from './source-version.ts'
import { addWarnings } from './store/add-warnings.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'
import { isAvro, readAvro } from './tables/avro.ts'
import { isOrc, readOrc } from './tables/orc.ts'
import { readTable } from './tables/read-table.ts'
import { readLines } from './text/lines.ts'
import { Undecodable } from './text/utf8-blocks.ts'
import { xlsx } from './xlsx/xlsx-format.ts'

const DECODERS: Record<FormatName, Format['decode']> = {
  csv: csv.decode,
  json: decodeWith(readJson),
  jsonl: decodeWith(readJson),
  text: decodeWith(readLines),
  parquet: parquet.decode,
  xlsx: xlsx.decode,
}

/** Raised when a reader is corrected, so that what it misread is not found in the cache. */
const READERS_VERSION = 2

export interface LoadContext {
  cacheFolder: string
  options?: ReadOptions
  orcToParquet?: DecodeContext['orcToParquet']
  onProgress?(progress: LoadProgress): void
}

async function readFile(path: string, bytes: number, context: DecodeContext): Promise<StoredDataset> {
  const file = await openSource(path, basename(path), bytes)
  if (file.head.length === 0) {
    throw new InputError(`${file.name} is empty. Check that the export which made it finished.`)
  }
  if (isOrc(file) && !context.options.format) return readOrc(path, context, readFolder)
  if (isAvro(file) && !context.options.format)
    return readAvro({ name: file.name, path, keys: [], warnings: [] }, [{ file, values: [] }], context)
  const { format, warnings } = await detectFormat(file, context.options)
  return addWarnings(await DECODERS[format](file, context), warnings)
}

/** Decodes a file, or a folder of parts, into the cache, or finds it there. */
export async function loadDataset(path: string, context: LoadContext): Promise<StoredDataset> {
  path = resolve(path)
  const { options = {}, onProgress, orcToParquet } = context
  const cacheFolder = resolve(context.cacheFolder)
  const { version, bytes, listing, table } = look(path)
  const settings = Object.entries(options).filter(([, value]) => value !== undefined)
  const identity = [READERS_VERSION, path, version, settings.sort(([a], [b]) => (a < b ? -1 : 1))]

  function refuseIfChanged(): void {
    const change = changeSince(version, path)
    if (change)
      throw new InputError(`${basename(path)} ${change} while it was read. Try again once it is written.`)
  }

  async function decode(folder: string): Promise<StoredDataset> {
    const target = { folder, options, onProgress, orcToParquet }
    const decoding = table
      ? readTable(path, table, target)
      : listing
        ? readFolder(path, listing, target)
        : readFile(path, bytes, target)
    // After a failure too, which would otherwise blame a line that was only half written.
    const dataset = await decoding.finally(refuseIfChanged)
    onProgress?.({ rows: dataset.rows, fraction: 1 })
    return dataset
  }

  try {
    return await cached(cacheFolder, identity, decode)
  } catch (error) {
    if (error instanceof Undecodable)
      throw new InputError(`${basename(path)} is not all UTF-8. Name its encoding with --encoding.`)
    const failure = error as NodeJS.ErrnoException
    if (!failure.syscall) throw error
    if (failure.code === 'ENOENT' && failure.syscall !== 'mkdir' && failure.path?.startsWith(cacheFolder))
      throw new InputError(
        `${cacheFolder} was emptied while ${basename(path)} was decoded into it. Try again.`,
      )
    throw new InputError(
      `${basename(path)} could not be decoded into ${cacheFolder}: ${failure.message}. ` +
        'Free some space there, or set PARTSCOPE_HOME to a folder that you can write to.',
      { cause: error },
    )
  }
}
