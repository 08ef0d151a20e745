/** The stream ended in the middle of something, as that of a running application does. */
export class CutShort extends Error {}

/** Reads exact amounts from a stream of blocks. */
export class ByteReader {
  private held: Buffer = Buffer.alloc(0)
  private readonly blocks: AsyncIterator<Buffer>

  constructor(blocks: AsyncIterable<Buffer>) {
    this.blocks = blocks[Symbol.asyncIterator]()
  }

  /** Up to `length` bytes, left in place. Fewer only at the end. */
  async peek(length: number): Promise<Buffer> {
    const parts = [this.held]
    for (let size = this.held.length; size < length;) {
      const { done, value } = await this.blocks.next()
      if (done) break
      parts.push(value)
      size += value.length
    }
    if (parts.length > 1) this.held = Buffer.concat(parts)
    return this.held.subarray(0, length)
  }

  async atEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0
  }

  async read(length: number): Promise<Buffer> {
    const bytes = await this.peek(length)
    if (bytes.length < length) throw new CutShort()
    this.held = this.held.subarray(length)
    return bytes
  }

  async *rest(): AsyncGenerator<Buffer> {
    while (!(await this.atEnd())) yield await this.read(this.held.length)
  }

  async close(): Promise<void> {
    await this.blocks.return?.()
  }
}
