import { appendFileSync, closeSync, openSync, readSync } from 'node:fs'
import { StringDecoder } from 'node:string_decoder'

const BLOCK_BYTES = 256 * 1024

/** The lines of these files, one file after another, a block at a time. */
export function* linesOf(paths: readonly string[]): Generator<string, undefined> {
  const block = Buffer.allocUnsafe(BLOCK_BYTES)
  for (const path of paths) {
    const file = openSync(path, 'r')
    try {
      const decoder = new StringDecoder()
      let rest = ''
      for (let count; (count = readSync(file, block)) > 0;) {
        const lines = decoder.write(block.subarray(0, count)).split('\n')
        lines[0] = rest + lines[0]
        rest = lines.pop() ?? ''
        yield* lines
      }
    } finally {
      closeSync(file)
    }
  }
}

/** Appends lines to numbered files, holding only a little of each. */
export class LineBuckets {
  private readonly pending: string[]
  private readonly written = new Set<number>()
  private readonly prefix: string

  constructor(prefix: string, count: number) {
    this.prefix = prefix
    this.pending = new Array<string>(count).fill('')
  }

  add(bucket: number, line: string): void {
    if ((this.pending[bucket] += `${line}\n`).length > 32 * 1024) this.flush(bucket)
  }

  private flush(bucket: number): void {
    appendFileSync(`${this.prefix}-${bucket}`, this.pending[bucket])
    this.pending[bucket] = ''
    this.written.add(bucket)
  }

  read(bucket: number): Iterable<string> {
    if (this.pending[bucket]) this.flush(bucket)
    return linesOf(this.written.has(bucket) ? [`${this.prefix}-${bucket}`] : [])
  }
}
