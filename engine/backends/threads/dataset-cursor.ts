import { openRows } from '../../datasets/row-reader.ts'
import type { RowReader, StoredDataset } from '../../datasets/stored-dataset.ts'
import { END } from './rdd/cursor.ts'
import type { Source } from './rdd/task-scope.ts'
import { type SharedState, Slot } from './shared-state.ts'

/** Keeps readers between tasks: the next range usually starts in the chunk that the last one ended in. */
export class ReaderPool {
  readonly dataset: StoredDataset
  private readonly idle: RowReader[] = []

  constructor(dataset: StoredDataset) {
    this.dataset = dataset
  }

  take(): RowReader {
    return this.idle.pop() ?? openRows(this.dataset)
  }

  giveBack(reader: RowReader): void {
    this.idle.push(reader)
  }
}

/** Streams a range of the dataset, one window at a time. */
export class DatasetCursor implements Source {
  ended = false
  readonly size: number
  private offset = 0
  private held = 0
  private windowStart: number
  private giveBack: ((reader: RowReader) => void) | undefined
  private readonly end: number
  private readonly reader: RowReader
  private readonly counters: Float64Array
  private readonly shared: SharedState

  constructor(
    reader: RowReader,
    start: number,
    end: number,
    counters: Float64Array,
    shared: SharedState,
    giveBack?: (reader: RowReader) => void,
  ) {
    this.giveBack = giveBack
    this.reader = reader
    this.windowStart = start
    this.end = end
    this.size = end - start
    this.counters = counters
    this.shared = shared
  }

  pull(): unknown {
    if (this.offset === this.held && !this.advance()) return END
    this.counters[Slot.recordsIn]++
    return this.reader.row(this.offset++)
  }

  private advance(): boolean {
    this.shared.stopIfAborted()
    const start = this.windowStart + this.held
    this.ended = start === this.end
    if (this.ended) {
      this.release()
      return false
    }
    this.windowStart = start
    this.held = this.reader.load(start, this.end)
    this.offset = 0
    return true
  }

  /** A task that reads many ranges, as `coalesce` does, holds one window and not one for each. */
  release(): void {
    this.giveBack?.(this.reader)
    this.giveBack = undefined
  }

  origin(): number {
    return this.windowStart + Math.max(0, this.offset - 1)
  }

  current(): { record: unknown; index: number } | undefined {
    if (this.ended || this.offset === 0) return undefined
    return { record: this.reader.row(this.offset - 1), index: this.origin() }
  }
}

/** An array, read as a dataset is. */
export function arrayReader(records: readonly unknown[]): RowReader {
  let first = 0
  return {
    load: (start, end) => end - (first = start),
    row: (offset) => records[first + offset],
    close() {},
  }
}
