import { createReadStream, readdirSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { promisify } from 'node:util'
import { crc32 } from 'node:zlib'
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl'
import { InputError } from '../../model/errors.ts'
import { ByteReader } from '../../compression/byte-reader.ts'
import { type Log, type LogFile, logsAmong } from './log-layout.ts'

const ZIP_MAGIC = Buffer.from('PK\x03\x04', 'latin1')
const DEEPEST = 2

export interface FoundLogs {
  logs: Log[]
  close(): void
}

function fileAt(path: string, name: string): LogFile {
  return {
    path: name,
    bytes: statSync(path).size,
    open: async () => createReadStream(path, { highWaterMark: 1 << 18 }),
  }
}

function filesIn(folder: string, prefix = '', depth = 1): LogFile[] {
  return readdirSync(folder).flatMap((name) => {
    const [path, stats] = [join(folder, name), statSync(join(folder, name), { throwIfNoEntry: false })]
    if (stats?.isDirectory()) return depth < DEEPEST ? filesIn(path, `${prefix}${name}/`, depth + 1) : []
    return stats?.isFile() ? fileAt(path, prefix + name) : []
  })
}

/** The library leaves an entry's checksum unchecked. */
async function* bytesOf(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  try {
    const stream = await new Promise<AsyncIterable<Buffer>>((give, fail) =>
      zip.openReadStream(entry, (error, opened) => (error ? fail(error) : give(opened))),
    )
    let checksum = 0
    for await (const block of stream) {
      checksum = crc32(block, checksum)
      yield block
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong')
  } catch (error) {
    throw new InputError(
      `${entry.fileName} cannot be unpacked (zip: ${(error as Error).message}). Copy or download it again.`,
    )
  }
}

async function logsInZip(path: string): Promise<FoundLogs> {
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(path, { autoClose: false })
  const files: LogFile[] = []
  try {
    await new Promise((resolve, reject) => {
      zip
        .on('end', resolve)
        .on('error', reject)
        .on('entry', (entry: Entry) => {
          const open = async (): Promise<AsyncIterable<Buffer>> => bytesOf(zip, entry)
          if (!entry.fileName.endsWith('/'))
            files.push({ path: entry.fileName, bytes: entry.uncompressedSize, open })
        })
    })
    return { logs: logsAmong(basename(path), files), close: () => zip.close() }
  } catch (error) {
    zip.close()
    throw error
  }
}

/** The logs in a file, a folder or the zip that Spark's UI gives. */
export async function findLogs(path: string): Promise<FoundLogs> {
  const name = basename(path)
  try {
    const stats = statSync(path)
    if (stats.isDirectory()) return { logs: logsAmong(name, filesIn(path)), close() {} }
    if (!stats.isFile()) throw new InputError(`${path} is a pipe or a device. Save the log to a file first.`)
    const file = fileAt(path, name)
    const reader = new ByteReader(await file.open())
    const head = await reader.peek(4)
    await reader.close()
    return head.equals(ZIP_MAGIC)
      ? await logsInZip(path)
      : { logs: [{ name, files: [file], warnings: [] }], close() {} }
  } catch (error) {
    if (error instanceof InputError) throw error
    const { code, message } = error as NodeJS.ErrnoException
    throw new InputError(
      code === 'ENOENT' ? `${path}: no such file. Check the path.` : `${path} cannot be read: ${message}`,
    )
  }
}
