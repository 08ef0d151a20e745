import { KeyMap } from '../../../../datasets/keys/keys.ts'

export interface KeyTally {
  key: unknown
  count: number
}

/**
 * Finds the most frequent keys in bounded memory (Misra and Gries, 1982). Counts are exact until there are
 * more keys than `capacity`. After that each is too low by at most the total over `capacity`.
 */
export class FrequentKeys {
  exact = true
  private byKey = new KeyMap<KeyTally>()
  private tallies: KeyTally[] = []
  private readonly capacity: number

  constructor(capacity: number) {
    this.capacity = capacity
  }

  add(key: unknown): void {
    const known = this.byKey.get(key)
    if (known) known.count++
    else if (this.tallies.length < this.capacity) this.keep({ key, count: 1 })
    else {
      const { tallies } = this
      this.exact = false
      this.byKey = new KeyMap()
      this.tallies = []
      for (const tally of tallies) if (--tally.count > 0) this.keep(tally)
    }
  }

  private keep(tally: KeyTally): void {
    this.tallies.push(tally)
    this.byKey.set(tally.key, tally)
  }

  get size(): number {
    return this.tallies.length
  }

  top(count: number): KeyTally[] {
    return this.tallies.toSorted((a, b) => b.count - a.count).slice(0, count)
  }
}
