// Bytes packed as Spark's codecs and its UI pack them, from each format's specification.
import { crc32, deflateRawSync, gzipSync, zstdCompressSync } from 'node:zlib'
import { xxHash32 } from '../../engine/compression/lz4.ts'

const BLOCK_BYTES = 2048
const LONGEST_LITERALS = 32
const LONGEST_COPY = 8

/** Literal bytes, then a copy of earlier ones. Only the last piece has no copy. */
interface Piece {
  literals: Buffer
  distance: number
}

function piecesOf(block: Buffer): Piece[] {
  const pieces: Piece[] = []
  let start = 0
  for (let at = 1; at + LONGEST_COPY + 12 < block.length; at++) {
    const earlier = block.indexOf(block.subarray(at, at + LONGEST_COPY))
    if (earlier === at) continue
    pieces.push({ literals: block.subarray(start, at), distance: at - earlier })
    start = at + LONGEST_COPY
    at = start - 1
  }
  return [...pieces, { literals: block.subarray(start), distance: 0 }]
}

function cut(bytes: Buffer, length: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / length) }, (_, n) =>
    bytes.subarray(n * length, (n + 1) * length),
  )
}

const little = (value: number, length: number): number[] =>
  Array.from({ length }, (_, n) => (value >>> (8 * n)) & 255)
const big = (value: number, length: number): number[] => little(value, length).reverse()
const runsOf = (literals: Buffer, tag: (length: number) => number): number[] =>
  cut(literals, LONGEST_LITERALS).flatMap((run) => [tag(run.length), ...run])

function lz4Block(block: Buffer): number[] {
  const packed = piecesOf(block).flatMap(({ literals, distance }) => {
    const more = literals.length - 15
    const extension = more < 0 ? [] : [...Array<number>(Math.floor(more / 255)).fill(255), more % 255]
    const token = (Math.min(15, literals.length) << 4) | (distance ? LONGEST_COPY - 4 : 0)
    return [token, ...extension, ...literals, ...(distance ? little(distance, 2) : [])]
  })
  const sizes = [packed.length, block.length, xxHash32(block) & 0xfffffff].flatMap((word) => little(word, 4))
  return [...Buffer.from('LZ4Block'), 0x25, ...sizes, ...packed]
}

function snappyBlock(block: Buffer): number[] {
  const packed = piecesOf(block).flatMap(({ literals, distance }) => [
    ...runsOf(literals, (length) => (length - 1) << 2),
    ...(distance ? [((LONGEST_COPY - 1) << 2) | 2, ...little(distance, 2)] : []),
  ])
  return [...big(packed.length + 2, 4), (block.length & 127) | 128, block.length >> 7, ...packed]
}

function lzfBlock(block: Buffer): number[] {
  const packed = piecesOf(block).flatMap(({ literals, distance }) => [
    ...runsOf(literals, (length) => length - 1),
    ...(distance ? big(((LONGEST_COPY - 2) << 13) | (distance - 1), 2) : []),
  ])
  return [...Buffer.from('ZV\x01'), ...big(packed.length, 2), ...big(block.length, 2), ...packed]
}

function zip(bytes: Buffer): Buffer {
  const [name, packed] = [Buffer.from('application'), deflateRawSync(bytes)]
  const sizes = [crc32(bytes), packed.length, bytes.length, name.length].flatMap((word) => little(word, 4))
  const about = [20, 0, 0, 0, 8, 0, 0, 0, 0, 0, ...sizes]
  const entry = [...Buffer.from('PK\x03\x04'), ...about, ...name, ...packed]
  const listing = [...Buffer.from('PK\x01\x02\x14\0'), ...about, ...Buffer.alloc(14), ...name]
  const end = [0, 0x10001, listing.length, entry.length].flatMap((word) => little(word, 4))
  return Buffer.from([...entry, ...listing, ...Buffer.from('PK\x05\x06'), ...end, 0, 0])
}

const inBlocks =
  (pack: (block: Buffer) => number[], header = '') =>
  (bytes: Buffer) =>
    Buffer.from([...Buffer.from(header, 'latin1'), ...cut(bytes, BLOCK_BYTES).flatMap(pack)])

export const PACKINGS = {
  zstd: inBlocks((block) => [...zstdCompressSync(block)]),
  lz4: inBlocks(lz4Block),
  snappy: inBlocks(snappyBlock, '\x82SNAPPY\0\0\0\0\x01\0\0\0\x01'),
  lzf: inBlocks(lzfBlock),
  gzip: (bytes: Buffer) => gzipSync(bytes),
  zip,
}
