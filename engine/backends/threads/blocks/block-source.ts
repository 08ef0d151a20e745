import { readSync } from 'node:fs'
import { END } from '../rdd/cursor.ts'
import type { Block, BlockUse, Source } from '../rdd/task-scope.ts'
import { now, type SharedState, Slot } from '../shared-state.ts'
import type { BlockTraffic } from './block-traffic.ts'
import { Decoder } from './codec.ts'

/** Records are decoded this many at a time, so that the time it takes can be measured cheaply. */
const BATCH = 128
/** Where a source's records are counted. A spill's have been counted already. */
const SLOTS = { shuffle: Slot.recordsFetched, cache: Slot.recordsIn, spill: Slot.uncounted }

export class BlockSource implements Source {
  ended = false
  readonly size: number
  private records: unknown[] = []
  private origins: number[] = []
  private given = 0
  private earlierOrigin = 0
  private nextBlock = 0
  private leftInBlock = 0
  private decoder: Decoder | undefined
  private readonly blocks: readonly Block[]
  private readonly use: BlockUse
  private readonly slot: number
  private readonly traffic: BlockTraffic
  private readonly counters: Float64Array
  private readonly shared: SharedState

  constructor(
    blocks: readonly Block[],
    use: BlockUse,
    traffic: BlockTraffic,
    counters: Float64Array,
    shared: SharedState,
  ) {
    this.blocks = blocks
    this.use = use
    this.slot = SLOTS[use]
    this.traffic = traffic
    this.counters = counters
    this.shared = shared
    this.size = use === 'spill' ? 0 : blocks.reduce((total, { file, at }) => total + file.index[at + 3], 0)
    traffic.shuffled ||= use === 'shuffle'
  }

  pull(): unknown {
    if (this.given === this.records.length && !this.decodeMore()) return END
    this.counters[this.slot]++
    return this.records[this.given++]
  }

  private decodeMore(): boolean {
    this.shared.stopIfAborted()
    this.earlierOrigin = this.origin()
    this.records = []
    this.origins = []
    this.given = 0
    this.ended = this.leftInBlock === 0 && this.nextBlock === this.blocks.length
    if (this.ended) {
      this.decoder = undefined
      return false
    }
    const start = now()
    const decoder =
      this.leftInBlock > 0 && this.decoder ? this.decoder : this.readBlock(this.blocks[this.nextBlock++])
    const count = Math.min(BATCH, this.leftInBlock)
    for (let i = 0; i < count; i++) {
      if (this.traffic.tracing) this.origins.push(decoder.value() as number)
      this.records.push(decoder.value())
    }
    this.leftInBlock -= count
    this.traffic.ms += now() - start
    return true
  }

  private readBlock({ file, at }: Block): Decoder {
    const [, offset, length, records] = file.index.slice(at, at + 4)
    const bytes = Buffer.allocUnsafeSlow(length)
    const opened = this.traffic.open(file.path, 'r')
    if (readSync(opened, bytes, 0, length, offset) !== length) throw new Error(`${file.path} was cut short.`)
    this.traffic.close(opened)
    if (this.use === 'shuffle') this.traffic.shuffle.readBytes += length
    this.leftInBlock = records
    return (this.decoder = new Decoder(bytes, file.shapes))
  }

  origin(): number {
    return this.origins.length > 0 && this.given > 0 ? this.origins[this.given - 1] : this.earlierOrigin
  }

  current(): { record: unknown } | undefined {
    return this.given === 0 ? undefined : { record: this.records[this.given - 1] }
  }
}
