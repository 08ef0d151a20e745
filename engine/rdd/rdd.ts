import type { Awaitable } from './cursor.ts'
import * as narrow from './narrow.ts'
import type { RddNode } from './node.ts'
import type { Records, Rows } from './rows.ts'

/** A lazy, partitioned collection, with Spark's operators. Any function given to it may be async. */
export class Rdd<T> {
  readonly #node: RddNode

  constructor(node: RddNode) {
    this.#node = node
  }

  static nodeOf(rdd: Rdd<unknown>): RddNode {
    return rdd.#node
  }

  getNumPartitions(): number {
    return this.#node.partitions
  }

  /** Calls `f` once for each record. */
  map<U>(f: (record: T) => U): Rdd<Awaited<U>> {
    return new Rdd(narrow.map(this.#node, f as never))
  }

  filter(f: (record: T) => unknown): Rdd<T> {
    return new Rdd(narrow.filter(this.#node, f as never))
  }

  flatMap<U>(f: (record: T) => Awaitable<Records<U>>): Rdd<U> {
    return new Rdd(narrow.flatMap(this.#node, f as never))
  }

  /** Calls `f` once for each partition, empty ones too. */
  mapPartitions<U>(f: (rows: Rows<T>) => Awaitable<Records<U>>): Rdd<U> {
    return new Rdd(narrow.mapPartitions(this.#node, f as never))
  }

  mapPartitionsWithIndex<U>(f: (index: number, rows: Rows<T>) => Awaitable<Records<U>>): Rdd<U> {
    return new Rdd(narrow.mapPartitionsWithIndex(this.#node, f as never))
  }

  /** One array for each partition. It holds the whole partition in memory. */
  glom(): Rdd<T[]> {
    return new Rdd(narrow.glom(this.#node))
  }
}
