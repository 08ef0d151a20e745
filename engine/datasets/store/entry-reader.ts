import { BIGINT, DOUBLE, FALSE, INTEGER, LATIN1, NULL, PACKED, TRUE, UTF16, UTF8 } from './entry-list.ts'

/** V8 copies a substring shorter than this. A longer one points into its parent, and would keep it alive. */
const SHORTEST_SLICE = 13

/** The values that an EntryList wrote. */
export function readEntries(bytes: Buffer): unknown[] {
  // Cutting a short string out of another stays in compiled code, and is several times quicker than decoding it.
  const text = bytes.toString('latin1')
  const values: unknown[] = []
  let packed = false
  for (let at = 0; at < bytes.length;) {
    const tag = bytes[at++]
    let value: unknown
    if (tag === PACKED) {
      packed = true
      continue
    } else if (tag === DOUBLE) value = bytes.readDoubleLE((at += 8) - 8)
    else if (tag < INTEGER)
      value = tag === NULL ? null : tag === TRUE ? true : tag === FALSE ? false : undefined
    else {
      let count = bytes[at] & 0x7f
      for (let shift = 7; bytes[at++] > 0x7f; shift += 7) count |= (bytes[at] & 0x7f) << shift
      if (tag === INTEGER) value = (count >>> 1) ^ -(count & 1)
      else if (tag === LATIN1 && count < SHORTEST_SLICE) value = text.substring(at, (at += count))
      else
        value = bytes.toString(
          tag === UTF8 ? 'utf8' : tag === UTF16 ? 'utf16le' : 'latin1',
          at,
          (at += count),
        )
      if (tag === BIGINT) value = BigInt(value as string)
    }
    values.push(packed ? [value] : value)
    packed = false
  }
  return values
}
