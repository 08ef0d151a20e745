import { createReadStream } from 'node:fs'
import { createGunzip } from 'node:zlib'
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
export const MAX_GZIP_RATIO = 250

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

function explained(error: unknown, name: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException
  if (!code?.startsWith('Z_')) return error
  const fault =
    code === 'Z_BUF_ERROR' ? 'is cut short: its gzip data ends early' : `is damaged (gzip: ${message})`
  return new InputError(`${name} ${fault}. Copy or download it again.`)
}

/** The content of every member of a gzip file. */
export async function* gzipBlocks(file: SourceFile): AsyncGenerator<Block> {
  const source = createReadStream(file.path)
  const gunzip = createGunzip({ chunkSize: Math.min(BLOCK_BYTES, 1024 + file.bytes * 8) })
  source.on('error', (error) => gunzip.destroy(error)).pipe(gunzip)
  let size = 0
  try {
    for await (const bytes of gunzip as AsyncIterable<Buffer>) {
      size += bytes.length
      if (size > FREE_BYTES && size > gunzip.bytesWritten * MAX_GZIP_RATIO) {
        throw new InputError(
          `${file.name} unpacks to more than 256 MB and more than ${MAX_GZIP_RATIO} times its size, which is the limit. If you trust it, unpack it first.`,
        )
      }
      yield { bytes, fraction: Math.min(1, gunzip.bytesWritten / file.bytes) }
    }
  } catch (error) {
    throw explained(error, file.name)
  } finally {
    source.destroy()
  }
}
