import { createReadStream, type ReadStream } from 'node:fs'
import { PassThrough, pipeline } from 'node:stream'
import { createGunzip, createInflate } from 'node:zlib'
import { ByteReader, CutShort } from '../../compression/byte-reader.ts'
import { InputError } from '../../model/errors.ts'
import type { SourceFile } from '../format.ts'

export interface Block {
  /** Valid until the next block is asked for. */
  bytes: Buffer
  /** How much of the file is read, from 0 to 1. */
  fraction: number
}

const BLOCK_BYTES = 256 * 1024
const FREE_BYTES = 256 * 1024 * 1024
/** Tables and logs shrink 3 to 50 times. A bomb comes near deflate's ceiling of 1,032. */
export const MAX_RATIO = 250

type Compression = NonNullable<SourceFile['compression']>

/** Hadoop's codecs write no signature, so for them the name tells, unless the content is of another format by that name. */
export function compressionOf({ head, name }: SourceFile): Compression | undefined {
  const start = head.toString('latin1', 0, 10)
  if (start.startsWith('\x1f\x8b')) return 'gzip'
  if (start.startsWith('\x28\xb5\x2f\xfd')) return 'zstd'
  if (/^BZh\d(1AY&SY|.rE8P)/.test(start)) return 'bzip2'
  if (/\.deflate$/i.test(name) && head[0] === 0x78) return 'deflate'
  const byName = /\.(snappy|lz4)$/i.exec(name)?.[1].toLowerCase() as Compression | undefined
  return head[0] === 0 ? byName : undefined
}

async function unpacking(file: SourceFile, source: ReadStream): Promise<AsyncIterable<Buffer>> {
  const options = { chunkSize: Math.min(BLOCK_BYTES, 1024 + file.bytes * 8) }
  switch (file.compression) {
    case 'snappy':
    case 'lz4':
      return (await import('../../compression/hadoop.ts')).hadoopFrames(file.compression, source)
    case 'zstd':
      return (await import('../../compression/zstd.ts')).zstd.decode(new ByteReader(source))
    case 'bzip2':
      return pipeline(source, (await import('unbzip2-stream')).default(), new PassThrough(), () => {})
    default:
      return pipeline(
        source,
        file.compression === 'deflate' ? createInflate(options) : createGunzip(options),
        () => {},
      )
  }
}

function explained(error: unknown, { name, compression }: SourceFile): unknown {
  const { code, message, syscall } = error as NodeJS.ErrnoException
  if (syscall || error instanceof InputError) return error
  const isCut = code === 'Z_BUF_ERROR' || error instanceof CutShort
  const fault = isCut
    ? `is cut short: its ${compression} data ends early`
    : `is damaged (${compression}: ${message})`
  return new InputError(`${name} ${fault}. Copy or download it again.`)
}

/** The content of a compressed file, with every member of it. */
export async function* unpackedBlocks(file: SourceFile): AsyncGenerator<Block> {
  const source = createReadStream(file.path)
  let size = 0
  try {
    const blocks = await unpacking(file, source)
    for await (const bytes of blocks) {
      const read = (blocks as { bytesWritten?: number }).bytesWritten ?? source.bytesRead
      size += bytes.length
      if (size > FREE_BYTES && size > read * MAX_RATIO) {
        throw new InputError(
          `${file.name} unpacks to more than 256 MB and more than ${MAX_RATIO} times its size, which is the limit. If you trust it, unpack it first.`,
        )
      }
      yield { bytes, fraction: Math.min(1, read / file.bytes) }
    }
  } catch (error) {
    throw explained(error, file)
  } finally {
    source.destroy()
  }
}
