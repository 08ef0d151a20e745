import { lz4Raw } from './parquet-codecs.ts'
import { asBuffer, blockLength, type Codec } from './codec.ts'

const MAGIC = Buffer.from('LZ4Block')
const STORED = 0x10
const SEED = 0x9747b28c
const [P1, P2, P3, P4, P5] = [2654435761, 2246822519, 3266489917, 668265263, 374761393]

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits))

export function xxHash32(bytes: Buffer): number {
  const { imul } = Math
  let at = 0
  let hash = SEED + P5
  if (bytes.length >= 16) {
    const lanes = Int32Array.of(SEED + P1 + P2, SEED + P2, SEED, SEED - P1)
    for (const end = bytes.length & ~15; at < end; at += 4) {
      const lane = (at >> 2) & 3
      lanes[lane] = imul(rotate(lanes[lane] + imul(bytes.readInt32LE(at), P2), 13), P1)
    }
    hash = rotate(lanes[0], 1) + rotate(lanes[1], 7) + rotate(lanes[2], 12) + rotate(lanes[3], 18)
  }
  hash += bytes.length
  for (; at + 4 <= bytes.length; at += 4) hash = imul(rotate(hash + imul(bytes.readInt32LE(at), P3), 17), P4)
  for (; at < bytes.length; at++) hash = imul(rotate(hash + imul(bytes[at], P5), 11), P1)
  hash = imul(hash ^ (hash >>> 15), P2)
  hash = imul(hash ^ (hash >>> 13), P3)
  return hash ^ (hash >>> 16)
}

/** lz4-java's block stream, which is not the LZ4 frame format. */
export const lz4: Codec = {
  name: 'lz4',
  magic: MAGIC,
  async *decode(reader) {
    while (!(await reader.atEnd())) {
      const header = await reader.read(21)
      if (!header.subarray(0, 8).equals(MAGIC)) throw new Error('a block has no header')
      const packed = await reader.read(blockLength(header.readUInt32LE(9)))
      const length = blockLength(header.readUInt32LE(13))
      // An empty block ends a stream, and another may follow.
      if (length === 0) continue
      const block = (header[8] & 0xf0) === STORED ? packed : asBuffer(lz4Raw(packed, length))
      if ((xxHash32(block) & 0xfffffff) !== header.readUInt32LE(17))
        throw new Error("a block's checksum is wrong")
      yield block
    }
  },
}
