import { quoted } from '../messages.ts'
import type { Block } from './utf8-blocks.ts'

const ODDITIES = [
  {
    bytes: Buffer.from('\ufffd'),
    warning:
      'holds the mark of a character that could not be decoded, now or in an earlier export. Check --encoding.',
  },
  {
    // The first byte of U+0300 to U+033F.
    bytes: Buffer.from([0xcc]),
    warning:
      'has an accent stored as a separate character, and is kept so. Call normalize() before comparing it.',
  },
]

function wordAt(bytes: Buffer, at: number): string {
  const isBreak = (byte: number): boolean => byte <= 0x2c || byte === 0x3b || byte === 0x7c
  let start = at
  let end = at
  while (start > 0 && at - start < 40 && !isBreak(bytes[start - 1])) start--
  while (end < bytes.length && end - at < 40 && !isBreak(bytes[end])) end++
  return bytes.toString('utf8', start, end)
}

/** Passes UTF-8 through, and adds a warning for each kind of text that looks right but compares unequal. */
export async function* watchCharacters(
  blocks: AsyncIterable<Block>,
  fileName: string,
  warnings: string[],
): AsyncGenerator<Block> {
  const unseen = new Set(ODDITIES)
  for await (const block of blocks) {
    for (const oddity of unseen) {
      const at = block.bytes.indexOf(oddity.bytes)
      if (at < 0) continue
      warnings.push(`${fileName}: ${quoted(wordAt(block.bytes, at))} ${oddity.warning}`)
      unseen.delete(oddity)
    }
    yield block
  }
}
