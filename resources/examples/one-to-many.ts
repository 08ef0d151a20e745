// The one record "a,a,a,a,a" is split into five, which map cannot do.
// See flatMap and a hand-written iterator in mapPartitions give the same five records.
import type { Variants } from 'partscope'

export const data = ['a,a,a,a,a']
export const partitions = 1

/** Reads the next line only when the fields of the last one are used up. */
class FieldIterator implements Iterator<string> {
  readonly #lines: Iterator<string>
  #fields: string[] = []
  #position = 0

  constructor(lines: Iterator<string>) {
    this.#lines = lines
  }

  next(): IteratorResult<string> {
    if (this.#position === this.#fields.length) {
      const line = this.#lines.next()
      if (line.done) return line
      this.#fields = line.value.split(',')
      this.#position = 0
    }
    return { value: this.#fields[this.#position++], done: false }
  }
}

export const variants: Variants<string> = {
  flatMap: (rdd) => rdd.flatMap((line) => line.split(',')),
  customIterator: (rdd) => rdd.mapPartitions((lines) => new FieldIterator(lines)),
}
