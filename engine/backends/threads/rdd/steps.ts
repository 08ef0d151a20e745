// The record-at-a-time cursors. These are the hot path: each keeps its waiting case in a method of its own,
// so that `pull` stays small enough for V8 to inline a whole pipeline.
import { type Cursor, END, isThenable, suspend } from './cursor.ts'

export type RecordFunction = (record: unknown) => unknown

export class MapCursor implements Cursor {
  private resumed = false
  private settled: unknown
  private readonly input: Cursor
  private readonly f: RecordFunction

  constructor(input: Cursor, f: RecordFunction) {
    this.input = input
    this.f = f
  }

  pull(): unknown {
    if (this.resumed) return this.resume()
    const record = this.input.pull()
    if (typeof record === 'symbol') return record
    const { f } = this
    const result = f(record)
    return isThenable(result) ? this.wait(result) : result
  }

  private wait(result: PromiseLike<unknown>): symbol {
    return suspend(
      Promise.resolve(result).then((value) => {
        this.settled = value
        this.resumed = true
      }),
    )
  }

  private resume(): unknown {
    const value = this.settled
    this.settled = undefined
    this.resumed = false
    return value
  }
}

export class FilterCursor implements Cursor {
  private kept: unknown[] | undefined
  private readonly input: Cursor
  private readonly f: RecordFunction

  constructor(input: Cursor, f: RecordFunction) {
    this.input = input
    this.f = f
  }

  pull(): unknown {
    if (this.kept) return this.resume(this.kept)
    const { f, input } = this
    for (;;) {
      const record = input.pull()
      if (typeof record === 'symbol') return record
      const keep = f(record)
      if (isThenable(keep)) return this.wait(keep, record)
      if (keep) return record
    }
  }

  private wait(keep: PromiseLike<unknown>, record: unknown): symbol {
    return suspend(Promise.resolve(keep).then((yes) => (this.kept = yes ? [record] : undefined)))
  }

  private resume([record]: unknown[]): unknown {
    this.kept = undefined
    return record
  }
}

/** Ends after `count` records, and reads no further. */
export class TakeCursor implements Cursor {
  private left: number
  private readonly input: Cursor

  constructor(input: Cursor, count: number) {
    this.input = input
    this.left = count
  }

  pull(): unknown {
    if (this.left <= 0) return END
    const record = this.input.pull()
    if (typeof record !== 'symbol') this.left--
    return record
  }
}

/** Reads each record of `input` as a cursor of its own, one after another. */
export class FlattenCursor implements Cursor {
  private inner: Cursor | undefined
  private readonly input: Cursor
  private readonly open: (record: unknown) => Cursor

  constructor(input: Cursor, open: (record: unknown) => Cursor) {
    this.input = input
    this.open = open
  }

  pull(): unknown {
    for (;;) {
      if (this.inner) {
        const record = this.inner.pull()
        if (typeof record !== 'symbol' || record !== END) return record
        this.inner = undefined
      }
      const next = this.input.pull()
      if (typeof next === 'symbol') return next
      this.inner = this.open(next)
    }
  }
}

export class ArrayCursor implements Cursor {
  private at = 0
  private readonly records: readonly unknown[]

  constructor(records: readonly unknown[]) {
    this.records = records
  }

  pull(): unknown {
    return this.at < this.records.length ? this.records[this.at++] : END
  }
}
