// Spark closes a zstd frame at every flush, so a log holds many, and a running one ends inside the last. The
// frames are walked here and fed to the decoder a few blocks at a time, which also bounds what one step can unpack.
import zlib from 'node:zlib'
import { Decompress } from 'fzstd'
import { type ByteReader, CutShort } from './byte-reader.ts'
import { asBuffer, blockLength, type Codec } from './codec.ts'

const MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd])
const SKIPPABLE = 0x184d2a5
const RUN_BLOCK = 1
const MAX_BLOCK_BYTES = 128 * 1024
const BLOCKS_AT_ONCE = 8

/** Takes the next bytes of one frame, and gives all that they hold. */
type Decoder = (bytes: Buffer, isLast: boolean) => Promise<Buffer[]>

function newDecoder(isWholeFrame: boolean): Decoder {
  const unpacked: Buffer[] = []
  // Node has had zstd since 22.15. The decoder in JavaScript is ten times slower.
  if (!zlib.createZstdDecompress) {
    const decoder = new Decompress((bytes) => unpacked.push(asBuffer(bytes)))
    return async (bytes, isLast) => (decoder.push(bytes, isLast), unpacked.splice(0))
  }
  if (isWholeFrame) return async (bytes) => [zlib.zstdDecompressSync(bytes, { chunkSize: MAX_BLOCK_BYTES })]
  // Each chunk of output costs a trip to another thread and back.
  const stream = zlib.createZstdDecompress({ chunkSize: 2 * BLOCKS_AT_ONCE * MAX_BLOCK_BYTES })
  stream.on('data', (bytes: Buffer) => unpacked.push(bytes))
  return (bytes, isLast) =>
    new Promise((resolve, reject) => {
      stream.removeAllListeners('error').on('error', reject)
      stream.write(bytes, (error) => {
        if (isLast) stream.destroy()
        return error ? reject(error) : resolve(unpacked.splice(0))
      })
    })
}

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

async function* frame(reader: ByteReader): AsyncGenerator<Buffer> {
  const { header, hasChecksum } = await frameHeader(reader)
  let decoder: Decoder | undefined
  let pending: Promise<Buffer[]> | undefined
  let cut: CutShort | undefined
  for (let isLast = false, parts = [header]; !isLast && !cut; parts = []) {
    try {
      for (let blocks = 0; blocks < BLOCKS_AT_ONCE && !isLast; blocks++) {
        const blockHeader = await reader.read(3)
        const fields = blockHeader.readUIntLE(0, 3)
        const length =
          (((fields >> 1) & 3) === RUN_BLOCK ? 1 : fields >> 3) + (fields & 1 && hasChecksum ? 4 : 0)
        parts.push(blockHeader, await reader.read(length))
        isLast = (fields & 1) === 1
      }
    } catch (error) {
      if (!(error instanceof CutShort)) throw error
      cut = error
    }
    // These blocks are unpacked while the reader works on the last ones.
    const ready = (await pending) ?? []
    pending = (decoder ??= newDecoder(isLast))(Buffer.concat(parts), isLast)
    pending.catch(() => {})
    yield* ready
  }
  yield* (await pending) ?? []
  if (cut) throw cut
}

export const zstd: Codec = {
  name: 'zstd',
  magic: MAGIC,
  async *decode(reader) {
    while (!(await reader.atEnd())) {
      const next = await reader.peek(4)
      if (next.length === 4 && next.readUInt32LE() >>> 4 === SKIPPABLE)
        await reader.read(blockLength((await reader.read(8)).readUInt32LE(4)))
      else yield* frame(reader)
    }
  },
}
