import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import type { Compressors } from 'hyparquet'
import { decompressLz4Raw, decompressZstd } from 'hyparquet-compressors'

/** How many bytes an LZ4 block unpacks to, from its tokens alone. */
export function lz4Length(block: Uint8Array): number {
  let at = 0
  function extended(length: number): number {
    if (length === 15)
      do length += block[at]
      while (block[at++] === 255)
    return length
  }
  let total = 0
  while (at < block.length) {
    const token = block[at++]
    const literals = extended(token >> 4)
    total += literals
    at += literals
    if (at >= block.length) break
    at += 2
    total += extended(token & 15) + 4
  }
  return at === block.length ? total : NaN
}

export function lz4Raw(block: Uint8Array, length: number): Uint8Array {
  if (lz4Length(block) !== length) throw new Error('an LZ4 page has the wrong length')
  return decompressLz4Raw(block, length)
}

/**
 * Hadoop writes a frame's unpacked length, then its blocks, each after its packed length. The library
 * expects one block to a frame, but Spark writes several for a page of over 256 KB.
 */
function hadoopBlocks(page: Buffer, length: number): [Uint8Array, number][] | undefined {
  const blocks: [Uint8Array, number][] = []
  let at = 0
  let total = 0
  while (at + 4 <= page.length) {
    const frameEnd = total + page.readUInt32BE(at)
    for (at += 4; total < frameEnd && at + 4 <= page.length;) {
      const start = at + 4
      at = start + page.readUInt32BE(at)
      const block = page.subarray(start, at)
      const blockLength = lz4Length(block)
      blocks.push([block, blockLength])
      total += blockLength
    }
    if (total !== frameEnd) return undefined
  }
  return at === page.length && total === length ? blocks : undefined
}

/** hyparquet has Snappy built in. */
export const CODECS: Compressors = {
  GZIP: (page, length) => gunzipSync(page, { maxOutputLength: length + 1 }),
  BROTLI: (page, length) => brotliDecompressSync(page, { maxOutputLength: length + 1 }),
  ZSTD: (page) => decompressZstd(page),
  LZ4_RAW: lz4Raw,
  LZ4(page, length) {
    const blocks = hadoopBlocks(Buffer.from(page.buffer, page.byteOffset, page.length), length)
    // Early versions of Arrow wrote a bare block under this name.
    if (!blocks) return lz4Raw(page, length)
    return Buffer.concat(blocks.map(([block, blockLength]) => decompressLz4Raw(block, blockLength)))
  },
}
