import { END } from '../cursor.ts'
import type { Source } from '../task-scope.ts'

/** A pair that an operator holds, with the input position of the first record that went into it. */
export interface Entry {
  key: unknown
  value: unknown
  origin: number
}

/** Gives entries out as pairs. */
export class EntrySource implements Source {
  readonly size = 0
  ended = false
  private entry: Entry | undefined
  private lastOrigin = 0
  private readonly next: () => Entry | undefined

  constructor(next: () => Entry | undefined) {
    this.next = next
  }

  /** It lets go of each entry as it gives it, so memory falls while the next step's rises. */
  static over(entries: Entry[]): EntrySource {
    entries.reverse()
    return new EntrySource(() => entries.pop())
  }

  pull(): unknown {
    const entry = (this.entry = this.next())
    this.ended = entry === undefined
    if (!entry) return END
    this.lastOrigin = entry.origin
    return [entry.key, entry.value]
  }

  origin(): number {
    return this.lastOrigin
  }

  current(): { record: unknown } | undefined {
    return this.entry && { record: [this.entry.key, this.entry.value] }
  }
}
