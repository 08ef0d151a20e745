import type { Codec } from './codec.ts'

const MAGIC = Buffer.from('ZV')

function unpack(packed: Buffer, length: number): Buffer {
  const block = Buffer.alloc(length)
  let to = 0
  for (let at = 0; at < packed.length && to <= length;) {
    const control = packed[at++]
    if (control < 32) {
      for (const end = at + control + 1; at < end;) block[to++] = packed[at++]
      continue
    }
    const count = (control >> 5) + (control >> 5 === 7 ? packed[at++] : 0) + 2
    let from = to - (((control & 31) << 8) | packed[at++]) - 1
    if (from < 0) throw new Error('a chunk refers to bytes before its start')
    // The copy may overlap its own output, which is how a run is written.
    for (const end = to + count; to < end;) block[to++] = block[from++]
  }
  if (to !== length) throw new Error('a chunk has the wrong length')
  return block
}

export const lzf: Codec = {
  name: 'lzf',
  magic: MAGIC,
  async *decode(reader) {
    while (!(await reader.atEnd())) {
      const header = await reader.read(5)
      if (!header.subarray(0, 2).equals(MAGIC) || header[2] > 1) throw new Error('a chunk has no header')
      const length = header[2] === 0 ? undefined : (await reader.read(2)).readUInt16BE()
      const bytes = await reader.read(header.readUInt16BE(3))
      yield length === undefined ? bytes : unpack(bytes, length)
    }
  },
}
