// Hadoop's text codecs write a frame's unpacked length, and then its blocks, each after its packed length.
import { ByteReader } from './byte-reader.ts'
import { asBuffer, blockLength } from './codec.ts'
import { lz4Length, lz4Raw } from './parquet-codecs.ts'
import { snappyBlock } from './snappy.ts'

const BLOCKS = {
  snappy: snappyBlock,
  lz4: (packed: Buffer): Buffer => asBuffer(lz4Raw(packed, blockLength(lz4Length(packed)))),
}

export async function* hadoopFrames(
  codec: keyof typeof BLOCKS,
  packed: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  const reader = new ByteReader(packed)
  while (!(await reader.atEnd())) {
    let left = (await reader.read(4)).readUInt32BE()
    while (left > 0) {
      const block = BLOCKS[codec](await reader.read(blockLength((await reader.read(4)).readUInt32BE())))
      if (block.length === 0 || (left -= block.length) < 0) throw new Error('a block has the wrong length')
      yield block
    }
  }
}
