// SQLite gives up on a table at its first bad page, and on the whole file at a bad header. So every page is
// looked at by itself here, with no schema and no tree. See https://sqlite.org/fileformat2.html#b_tree_pages.
import { PAGE_BYTES } from './image.ts'

export type Value = string | number | Buffer | null

const TABLE_LEAF = 13
const MAX_LOCAL_BYTES = PAGE_BYTES - 35
const MIN_LOCAL_BYTES = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23
const OVERFLOW_BYTES = PAGE_BYTES - 4
const NUMBER_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0]

function varint(bytes: Buffer, at: number): [value: number, next: number] {
  let value = 0
  for (let count = 0; count < 8; count++) {
    const byte = bytes.readUInt8(at++)
    value = value * 128 + (byte & 127)
    if (byte < 128) return [value, at]
  }
  return [value * 256 + bytes.readUInt8(at), at + 1]
}

function payloadAt(image: Buffer, cell: number): Buffer {
  const [length, afterLength] = varint(image, cell)
  const [, start] = varint(image, afterLength)
  if (length > image.length) throw new RangeError('longer than the file')
  if (length <= MAX_LOCAL_BYTES) return image.subarray(start, start + length)
  const fitted = MIN_LOCAL_BYTES + ((length - MIN_LOCAL_BYTES) % OVERFLOW_BYTES)
  const local = fitted <= MAX_LOCAL_BYTES ? fitted : MIN_LOCAL_BYTES
  const parts = [image.subarray(start, start + local)]
  for (let link = start + local, held = local; held < length; held += OVERFLOW_BYTES) {
    link = (image.readUInt32BE(link) - 1) * PAGE_BYTES
    parts.push(image.subarray(link + 4, link + PAGE_BYTES))
  }
  return Buffer.concat(parts).subarray(0, length)
}

function valuesOf(payload: Buffer): Value[] {
  const values: Value[] = []
  const [headerBytes, firstType] = varint(payload, 0)
  for (let typeAt = firstType, at = headerBytes; typeAt < headerBytes;) {
    const [type, next] = varint(payload, typeAt)
    const length = type < 12 ? NUMBER_BYTES[type] : Math.floor((type - 12) / 2)
    if (!(at + length <= payload.length)) throw new RangeError('cut short')
    const bytes = payload.subarray(at, (at += length))
    if (type >= 12) values.push(type % 2 ? bytes.toString() : bytes)
    // The history's only numbers are 0 and 1, which have types of their own.
    else values.push(type >= 8 ? type - 8 : null)
    typeAt = next
  }
  return values
}

/** Every row of any table that can still be made out. Some may be nonsense. */
export function* looseRows(image: Buffer): Generator<Value[]> {
  // The first page holds only the schema.
  for (let page = PAGE_BYTES; page + 8 < image.length; page += PAGE_BYTES) {
    if (image[page] !== TABLE_LEAF) continue
    const cells = Math.min(image.readUInt16BE(page + 3), PAGE_BYTES / 2)
    for (let cell = 0; cell < cells; cell++) {
      try {
        yield valuesOf(payloadAt(image, page + image.readUInt16BE(page + 8 + 2 * cell)))
      } catch (error) {
        if (!(error instanceof RangeError)) throw error
      }
    }
  }
}
