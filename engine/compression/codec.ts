import type { ByteReader } from './byte-reader.ts'

export interface Codec {
  name: string
  /** How its data starts. */
  magic: Buffer
  /** Throws CutShort after giving all that is whole. Any other error means damage. */
  decode(reader: ByteReader): AsyncIterable<Buffer>
}

/** Spark's blocks are 32 KB unless set otherwise. A length beyond this is damage, and must not be allocated. */
const MAX_BLOCK_BYTES = 64 * 1024 * 1024

export function blockLength(length: number): number {
  if (length > MAX_BLOCK_BYTES) throw new Error('a block claims to be over 64 MB')
  return length
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}
