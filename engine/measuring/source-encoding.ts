// A job file's bytes as the editor's text, and back again in the form that the file had.
import { isUtf8 } from 'node:buffer'

const BOM = '\uFEFF'
const LINE_END = /\r\n|\r|\n/g

/** Latin-1 stands for any older code page, because it gives back every byte that it was given. */
function encodingOf(bytes: Buffer): 'utf16le' | 'utf8' | 'latin1' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le'
  return isUtf8(bytes) ? 'utf8' : 'latin1'
}

function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text
}

export function decode(bytes: Buffer): string {
  return withoutBom(bytes.toString(encodingOf(bytes))).replace(/\r\n?/g, '\n')
}

/** A line that the old text had keeps its own end, so a file of mixed ends changes only where it was edited. */
function withLineEnds(text: string, old: string): string {
  if (!old.includes('\r')) return text
  const ends = old.match(LINE_END) ?? []
  const [usual] = ['\r\n', '\n', '\r']
    .map((end) => ({ end, count: ends.filter((other) => other === end).length }))
    .sort((a, b) => b.count - a.count)
  const [lines, endsOf] = [old.split(LINE_END), new Map<string, string[]>()]
  for (let index = ends.length - 1; index >= 0; index--) {
    const own = endsOf.get(lines[index]) ?? []
    own.push(ends[index])
    endsOf.set(lines[index], own)
  }
  return text
    .split('\n')
    .map((line, index, all) =>
      index === all.length - 1 ? line : line + (endsOf.get(line)?.pop() ?? usual.end),
    )
    .join('')
}

/** With the encoding, byte-order mark and line ends of `like`. */
export function encode(text: string, like: Buffer = Buffer.alloc(0)): Buffer {
  const encoding = encodingOf(like)
  const foreign = encoding === 'latin1' ? /[\u0100-\u{10ffff}]/u.exec(text) : null
  if (foreign) {
    const line = text.slice(0, foreign.index).split('\n').length
    throw new Error(
      `it is not UTF-8, and its encoding has no "${foreign[0]}" (line ${line}). Remove that, or use Save As, which writes UTF-8`,
    )
  }
  const old = like.toString(encoding)
  return Buffer.from((old.startsWith(BOM) ? BOM : '') + withLineEnds(text, withoutBom(old)), encoding)
}
