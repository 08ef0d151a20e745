// Spark closes a zstd frame at every flush, so a log holds many, and a running one ends inside the last. The
// frames are walked here and fed to the decoder a block at a time, which also bounds what one step can unpack.
import { Decompress } from 'fzstd'
import type { ByteReader } from './byte-reader.ts'
import { asBuffer, blockLength, type Codec } from './codec.ts'

const MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd])
const SKIPPABLE = 0x184d2a5
const RUN_BLOCK = 1

async function frameHeader(reader: ByteReader): Promise<{ header: Buffer; hasChecksum: boolean }> {
  const start = await reader.read(5)
  if (!start.subarray(0, 4).equals(MAGIC)) throw new Error('a frame has no header')
  const flags = start[4]
  const isSingleSegment = (flags & 0x20) !== 0
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6]
  const rest = await reader.read((isSingleSegment ? 0 : 1) + [0, 1, 2, 4][flags & 3] + sizeBytes)
  // The decoder allocates the window that the header asks for.
  const size = sizeBytes === 0 ? 0 : rest.readUIntLE(rest.length - sizeBytes, Math.min(6, sizeBytes))
  blockLength((isSingleSegment ? size : 2 ** (10 + (rest[0] >> 3))) / 2)
  return { header: Buffer.concat([start, rest]), hasChecksum: (flags & 4) !== 0 }
}

export const zstd: Codec = {
  name: 'zstd',
  magic: MAGIC,
  async *decode(reader) {
    while (!(await reader.atEnd())) {
      const next = await reader.peek(4)
      if (next.length === 4 && next.readUInt32LE() >>> 4 === SKIPPABLE) {
        await reader.read(blockLength((await reader.read(8)).readUInt32LE(4)))
        continue
      }
      const { header, hasChecksum } = await frameHeader(reader)
      const unpacked: Buffer[] = []
      const decoder = new Decompress((bytes) => unpacked.push(asBuffer(bytes)))
      for (let isLast = false, before = header; !isLast; before = Buffer.alloc(0)) {
        const blockHeader = await reader.read(3)
        const fields = blockHeader.readUIntLE(0, 3)
        isLast = (fields & 1) === 1
        const length = (((fields >> 1) & 3) === RUN_BLOCK ? 1 : fields >> 3) + (isLast && hasChecksum ? 4 : 0)
        decoder.push(Buffer.concat([before, blockHeader, await reader.read(length)]), isLast)
        yield* unpacked.splice(0)
      }
    }
  },
}
