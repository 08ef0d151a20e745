import { closeSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs'
import { basename, resolve } from 'node:path'
import { InputError } from '../model/errors.ts'
import type { ReadOptions } from '../model/read-options.ts'
import { cached } from './cache.ts'
import { csv } from './csv/csv-format.ts'
import type { Format, SourceFile } from './format.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'
import { unsupported } from './unsupported.ts'

/** The first that accepts a file reads it. Delimited text has no signature, so it comes last. */
const FORMATS: Format[] = [unsupported, csv]

const HEAD_BYTES = 4096

export interface LoadContext {
  cacheFolder: string
  options?: ReadOptions
  onProgress?(progress: LoadProgress): void
}

function reading<T>(path: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw new InputError(`${path}: no such file. Check the path.`)
    const cause = code === 'EACCES' || code === 'EPERM' ? 'permission denied' : message
    throw new InputError(`${path} cannot be read: ${cause}. Check that you can open it.`)
  }
}

function statFile(path: string): BigIntStats {
  const stats = reading(path, () => statSync(path, { bigint: true }))
  if (stats.isDirectory()) throw new InputError(`${path} is a folder. Choose a file in it.`)
  if (!stats.isFile()) throw new InputError(`${path} is a pipe or a device. Save its data to a file first.`)
  return stats
}

/** ctime as well, because a copy or an unpacked archive can restore mtime. */
function versionOf(stats: BigIntStats): string {
  return [stats.size, stats.mtimeNs, stats.ctimeNs].join()
}

function readHead(path: string): Buffer {
  const file = openSync(path, 'r')
  try {
    const head = Buffer.alloc(HEAD_BYTES)
    return head.subarray(0, readSync(file, head, 0, HEAD_BYTES, 0))
  } finally {
    closeSync(file)
  }
}

/** Decodes a file into the cache, or finds it there. */
export async function loadDataset(path: string, context: LoadContext): Promise<StoredDataset> {
  path = resolve(path)
  const { options = {}, onProgress } = context
  const cacheFolder = resolve(context.cacheFolder)
  const stats = statFile(path)
  const settings = Object.entries(options).filter(([, value]) => value !== undefined)
  const identity = [path, versionOf(stats), settings.sort(([a], [b]) => (a < b ? -1 : 1))]

  async function decode(folder: string): Promise<StoredDataset> {
    const head = reading(path, () => readHead(path))
    const file: SourceFile = { path, name: basename(path), bytes: Number(stats.size), head }
    const format = FORMATS.find((candidate) => candidate.accepts(file))!
    const dataset = await format.decode(file, { folder, options, onProgress })
    if (versionOf(statFile(path)) !== versionOf(stats)) {
      throw new InputError(`${file.name} changed while it was read. Try again once it is written.`)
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
