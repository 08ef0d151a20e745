import { closeSync, openSync, readSync, writeFileSync } from 'node:fs'
import { type Archive, MAX_STREAMED_BYTES } from './archive.ts'

const HELD_STRINGS = 100_000
const HELD_CHARACTERS = 8_000_000
const WRITE_CHARACTERS = 500_000
/** Strings are listed in the order of their first use, so the next one wanted is usually the next one. */
const READ_AHEAD_BYTES = 4096

/** Joins the runs of a string, leaving out the phonetic guides of Japanese text. */
export class RichText {
  private text = ''
  private isInText = false
  private isInGuide = false

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true
    else if (name === 't') this.isInText = !this.isInGuide
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false
    else if (name === 't') this.isInText = false
  }

  add(text: string): void {
    if (this.isInText) this.text += unescaped(text)
  }

  take(): string {
    const { text } = this
    this.text = ''
    return text
  }
}

/** What XML cannot hold, such as a carriage return, is written as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}

/** The table that text cells point into. It can be as large as the sheet, so most of a large one is on disk. */
export class SharedStrings {
  private readonly held: string[] = []
  private heldCharacters = 0
  /** Where each string on disk starts, and where the last one ends. */
  private readonly offsets = [0]
  private unwritten = ''
  private buffer = Buffer.alloc(0)
  private bufferStart = 0
  private bufferEnd = 0
  private readonly file: number

  constructor(spillPath: string) {
    this.file = openSync(spillPath, 'w+')
  }

  async load(archive: Archive, path: string, progress: (fraction: number) => void): Promise<void> {
    const rich = new RichText()
    const close = (name: string): void => (name === 'si' ? this.add(rich.take()) : rich.close(name))
    await archive.parse(
      path,
      { open: (name) => rich.open(name), text: (text) => rich.add(text), close, progress },
      MAX_STREAMED_BYTES,
    )
    this.flush()
  }

  get(index: number): string {
    if (index in this.held) return this.held[index]
    const start = this.offsets[index - this.held.length]
    const length = this.offsets[index - this.held.length + 1] - start
    if (Number.isNaN(length)) throw new Error('a cell points to text that is not there')
    if (start < this.bufferStart || start + length > this.bufferEnd) {
      const size = length + READ_AHEAD_BYTES
      if (this.buffer.length < size) this.buffer = Buffer.alloc(size * 2)
      this.bufferStart = start
      this.bufferEnd = start + readSync(this.file, this.buffer, 0, size, start)
    }
    return this.buffer.toString('utf8', start - this.bufferStart, start - this.bufferStart + length)
  }

  close(): void {
    closeSync(this.file)
  }

  private add(text: string): void {
    if (this.held.length < HELD_STRINGS && this.heldCharacters < HELD_CHARACTERS) {
      this.heldCharacters += text.length
      this.held.push(text)
      return
    }
    this.offsets.push(this.offsets.at(-1)! + Buffer.byteLength(text))
    this.unwritten += text
    if (this.unwritten.length > WRITE_CHARACTERS) this.flush()
  }

  private flush(): void {
    writeFileSync(this.file, this.unwritten)
    this.unwritten = ''
  }
}
