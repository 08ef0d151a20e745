import { snappyUncompress } from 'hyparquet'
import { blockLength, type Codec } from './codec.ts'

const MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1')
const HEADER_BYTES = 16

function unpackedLength(block: Buffer): number {
  let length = 0
  for (let at = 0; at < 5; at++) {
    length += (block[at] & 0x7f) * 128 ** at
    if (block[at] < 0x80) break
  }
  return blockLength(length)
}

export function snappyBlock(packed: Buffer): Buffer {
  const block = Buffer.alloc(unpackedLength(packed))
  snappyUncompress(packed, block)
  return block
}

/** snappy-java's stream, which is not Snappy's own framing. */
export const snappy: Codec = {
  name: 'snappy',
  magic: MAGIC,
  async *decode(reader) {
    while (!(await reader.atEnd())) {
      if ((await reader.peek(1))[0] === MAGIC[0]) {
        await reader.read(HEADER_BYTES)
        continue
      }
      const packed = await reader.read(blockLength((await reader.read(4)).readUInt32BE()))
      yield snappyBlock(packed)
    }
  },
}
