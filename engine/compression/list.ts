import { InputError } from '../model/errors.ts'
import { ByteReader, CutShort } from './byte-reader.ts'
import { gzip } from './gzip.ts'
import { lz4 } from './lz4.ts'
import { lzf } from './lzf.ts'
import { snappy } from './snappy.ts'
import { zstd } from './zstd.ts'

const CODECS = [zstd, lz4, snappy, lzf, gzip]

/** A file's plain bytes. The codec is known by the content, because logs get renamed on their way to a laptop. */
export async function* unpacked(name: string, blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const reader = new ByteReader(blocks)
  const head = await reader.peek(8)
  const codec = CODECS.find(({ magic }) => head.subarray(0, magic.length).equals(magic))
  try {
    yield* codec ? codec.decode(reader) : reader.rest()
  } catch (error) {
    if (error instanceof CutShort || error instanceof InputError) throw error
    if (!codec || (error as NodeJS.ErrnoException).syscall) throw error
    throw new InputError(
      `${name} is damaged (${codec.name}: ${(error as Error).message}). Copy or download it again.`,
    )
  } finally {
    await reader.close()
  }
}
