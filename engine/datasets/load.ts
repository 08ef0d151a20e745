import { basename, resolve } from 'node:path'
import { InputError } from '../model/errors.ts'
import type { ReadOptions } from '../model/read-options.ts'
import { cached } from './cache.ts'
import { csv } from './csv/csv-format.ts'
import { detectFormat, type FormatName } from './detect-format.ts'
import { listFolder, type Listing } from './folder/listing.ts'
import { readFolder } from './folder/read-folder.ts'
import type { DecodeContext, Format } from './format.ts'
import { readJson } from './json/json-records.ts'
import { parquet } from './parquet/parquet-format.ts'
import { decodeWith } from './record-file.ts'
import { openSource, statSource, versionOf } from './source-file.ts'
import { addWarnings } from './store/add-warnings.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'
import { readLines } from './text/lines.ts'
import { xlsx } from './xlsx/xlsx-format.ts'

const DECODERS: Record<FormatName, Format['decode']> = {
  csv: csv.decode,
  json: decodeWith(readJson),
  jsonl: decodeWith(readJson),
  text: decodeWith(readLines),
  parquet: parquet.decode,
  xlsx: xlsx.decode,
}

export interface LoadContext {
  cacheFolder: string
  options?: ReadOptions
  onProgress?(progress: LoadProgress): void
}

/** What is at a path now. `version` differs once any of its data does. */
function look(path: string): { version: string; bytes: number; listing?: Listing } {
  const stats = statSource(path)
  if (stats.isFile()) return { version: versionOf(stats), bytes: Number(stats.size) }
  const listing = listFolder(path)
  const version = JSON.stringify([listing.parts.map((part) => [part.name, part.version]), listing.warnings])
  return { version, bytes: 0, listing }
}

async function readFile(path: string, bytes: number, context: DecodeContext): Promise<StoredDataset> {
  const file = await openSource(path, basename(path), bytes)
  if (file.head.length === 0) {
    throw new InputError(`${file.name} is empty. Check that the export which made it finished.`)
  }
  const { format, warnings } = await detectFormat(file, context.options)
  return addWarnings(await DECODERS[format](file, context), warnings)
}

/** Decodes a file, or a folder of parts, into the cache, or finds it there. */
export async function loadDataset(path: string, context: LoadContext): Promise<StoredDataset> {
  path = resolve(path)
  const { options = {}, onProgress } = context
  const cacheFolder = resolve(context.cacheFolder)
  const { version, bytes, listing } = look(path)
  const settings = Object.entries(options).filter(([, value]) => value !== undefined)
  const identity = [path, version, settings.sort(([a], [b]) => (a < b ? -1 : 1))]

  async function decode(folder: string): Promise<StoredDataset> {
    const target = { folder, options, onProgress }
    const dataset = await (listing ? readFolder(path, listing, target) : readFile(path, bytes, target))
    if (look(path).version !== version) {
      throw new InputError(`${basename(path)} changed while it was read. Try again once it is written.`)
    }
    onProgress?.({ rows: dataset.rows, fraction: 1 })
    return dataset
  }

  try {
    return await cached(cacheFolder, identity, decode)
  } catch (error) {
    const failure = error as NodeJS.ErrnoException
    if (!failure.syscall) throw error
    throw new InputError(
      `${basename(path)} could not be decoded into ${cacheFolder}: ${failure.message}. ` +
        'Free some space there, or set PARTSCOPE_HOME to a folder that you can write to.',
      { cause: error },
    )
  }
}
