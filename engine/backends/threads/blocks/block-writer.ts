import { writeFileSync } from 'node:fs'
import type { BlockFile, BlockUse, BlockWriter } from '../rdd/task-scope.ts'
import { now } from '../shared-state.ts'
import type { BlockTraffic } from './block-traffic.ts'
import { Encoder } from './codec.ts'

/** Below this, copying byte by byte beats a call into the runtime. */
const SHORT_RECORD_BYTES = 48

/** The last finished writer's buffers. Growing new ones for every task is much of a small task's time. */
let spare: { bytes: Buffer; marks: Int32Array<ArrayBuffer> } | undefined

/**
 * Encodes records into one buffer as they come. When that is full it is written out grouped by bucket, so
 * memory stays the same however many buckets there are.
 */
export class FileBlockWriter implements BlockWriter {
  private readonly encoder = new Encoder(spare?.bytes)
  /** For each record in the buffer: its bucket, and where it ends. */
  private marks = spare?.marks ?? new Int32Array(256)
  private marked = 0
  private readonly index: number[] = []
  private offset = 0
  private file: number | undefined
  private readonly path: string
  private readonly use: BlockUse
  private readonly bufferBytes: number
  private readonly traffic: BlockTraffic

  constructor(path: string, use: BlockUse, bufferBytes: number, traffic: BlockTraffic) {
    spare = undefined
    this.path = path
    this.use = use
    this.bufferBytes = bufferBytes
    this.traffic = traffic
    traffic.shuffled ||= use === 'shuffle'
  }

  write(bucket: number, record: unknown, origin: number): void {
    const { encoder, traffic } = this
    const start = --traffic.encoding.due > 0 ? undefined : now()
    if (traffic.tracing) encoder.value(origin)
    encoder.value(record)
    if (start !== undefined) traffic.encoding.add(now() - start)
    if (this.marked === this.marks.length) {
      const larger = new Int32Array(2 * this.marked)
      larger.set(this.marks)
      this.marks = larger
    }
    this.marks[this.marked++] = bucket
    this.marks[this.marked++] = encoder.length
    if (encoder.length + 4 * this.marked >= this.bufferBytes) this.flush()
  }

  private flush(): void {
    const { marks, marked, encoder, traffic } = this
    if (marked === 0) return
    const start = now()
    const blocks = new Map<number, { bytes: number; records: number; next: number }>()
    for (let at = 0, from = 0; at < marked; from = marks[at + 1], at += 2) {
      let block = blocks.get(marks[at])
      if (!block) blocks.set(marks[at], (block = { bytes: 0, records: 0, next: 0 }))
      block.bytes += marks[at + 1] - from
      block.records++
    }
    let length = 0
    for (const [bucket, block] of blocks) {
      this.index.push(bucket, this.offset + length, block.bytes, block.records)
      block.next = length
      length += block.bytes
    }
    const { bytes } = encoder
    const grouped = blocks.size === 1 ? bytes.subarray(0, length) : Buffer.allocUnsafeSlow(length)
    for (let at = 0, from = 0; at < marked && blocks.size > 1; at += 2) {
      const block = blocks.get(marks[at]) as { next: number }
      const end = marks[at + 1]
      let to = block.next
      block.next += end - from
      if (end - from > SHORT_RECORD_BYTES) from += bytes.copy(grouped, to, from, end)
      while (from < end) grouped[to++] = bytes[from++]
    }
    writeFileSync((this.file ??= traffic.open(this.path, 'w')), grouped)
    this.offset += length
    this.marked = encoder.length = 0
    if (this.use === 'spill') traffic.spilledBytes += length
    if (this.use === 'shuffle') {
      traffic.shuffle.writeBytes += length
      traffic.shuffle.writeRecords += marked / 2
    }
    traffic.ms += now() - start
  }

  finish(): BlockFile {
    this.flush()
    if (this.encoder.bytes.length <= 2 * this.bufferBytes)
      spare = { bytes: this.encoder.bytes, marks: this.marks }
    if (this.file !== undefined) this.traffic.close(this.file)
    return { path: this.path, index: this.index, shapes: this.encoder.shapes }
  }
}
