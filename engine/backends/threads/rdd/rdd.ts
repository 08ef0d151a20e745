// docs/reference/operators.md gives each operator's cost, with an example.
import * as actions from './actions.ts'
import type { Action } from './actions.ts'
import { kindOf } from '../../../model/errors.ts'
import { requireFunction } from './arguments.ts'
import * as byKey from './by-key.ts'
import { cache } from './cache.ts'
import type { Awaitable } from './cursor.ts'
import * as narrow from './narrow.ts'
import type { RddNode } from './node.ts'
import { coalesce, repartition, union } from './partition-layout.ts'
import type { Records, Rows } from './rows.ts'
import { sortBy } from './sort-by.ts'

type Key<T> = T extends readonly (infer Item)[] ? (T extends readonly [infer K, unknown] ? K : Item) : never
type Value<T> = T extends readonly (infer Item)[] ? (T extends readonly [unknown, infer V] ? V : Item) : never
/** A value that is copied for each use, or a function that makes one. */
type Zero<U> = U | (() => U)

/** A lazy, partitioned collection, with Spark's operators. Any function given to it may be async. */
export class Rdd<T> {
  #node: RddNode

  constructor(node: RddNode) {
    this.#node = node
  }

  static nodeOf(rdd: Rdd<unknown>, operator: string): RddNode {
    if (rdd instanceof Rdd) return rdd.#node
    throw new TypeError(`${operator} needs an RDD, but was given ${kindOf(rdd)}.`)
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

  /** Calls `f` once for each partition, empty ones too. Preserve the partitioning only if no key changes. */
  mapPartitions<U>(f: (rows: Rows<T>) => Awaitable<Records<U>>, preservesPartitioning = false): Rdd<U> {
    requireFunction('mapPartitions', f)
    return new Rdd(
      narrow.onPartitions(
        this.#node,
        'mapPartitions',
        (_, rows) => f(rows as Rows<T>),
        preservesPartitioning,
      ),
    )
  }

  mapPartitionsWithIndex<U>(
    f: (index: number, rows: Rows<T>) => Awaitable<Records<U>>,
    preservesPartitioning = false,
  ): Rdd<U> {
    requireFunction('mapPartitionsWithIndex', f)
    return new Rdd(
      narrow.onPartitions(this.#node, 'mapPartitionsWithIndex', f as never, preservesPartitioning),
    )
  }

  /** One array for each partition. It holds the whole partition in memory. */
  glom(): Rdd<T[]> {
    return new Rdd(narrow.glom(this.#node))
  }

  mapValues<U>(f: (value: Value<T>) => U): Rdd<[Key<T>, Awaited<U>]> {
    return new Rdd(narrow.mapValues(this.#node, f as never))
  }

  flatMapValues<U>(f: (value: Value<T>) => Awaitable<Records<U>>): Rdd<[Key<T>, U]> {
    return new Rdd(narrow.flatMapValues(this.#node, f as never))
  }

  keyBy<K>(f: (record: T) => K): Rdd<[Awaited<K>, T]> {
    return new Rdd(narrow.keyBy(this.#node, f as never))
  }

  keys(): Rdd<Key<T>> {
    return new Rdd(narrow.sideOfPairs(this.#node, 'keys'))
  }

  values(): Rdd<Value<T>> {
    return new Rdd(narrow.sideOfPairs(this.#node, 'values'))
  }

  /** Computes what comes before it twice: once to count, once to number. */
  zipWithIndex(): Rdd<[T, number]> {
    return new Rdd(narrow.zipWithIndex(this.#node))
  }

  zipWithUniqueId(): Rdd<[T, number]> {
    return new Rdd(narrow.zipWithUniqueId(this.#node))
  }

  /** Without a shuffle it never raises the count, and the steps before it run in these fewer tasks too. */
  coalesce(numPartitions: number, shuffle = false): Rdd<T> {
    return new Rdd((shuffle ? repartition : coalesce)(this.#node, numPartitions))
  }

  union<U>(other: Rdd<U>): Rdd<T | U> {
    return new Rdd(union(this.#node, Rdd.nodeOf(other as Rdd<unknown>, 'union')))
  }

  /** The seed is fixed unless given, so that every pass and variant draws the same records. */
  sample(withReplacement: boolean, fraction: number, seed = 0): Rdd<T> {
    return new Rdd(narrow.sample(this.#node, withReplacement, fraction, seed))
  }

  /** Computes each partition once in a pass, for all that is built on this RDD from here on. */
  cache(): this {
    if (this.#node.operator !== 'cache') this.#node = cache(this.#node)
    return this
  }

  /** Shuffles every record. */
  repartition(numPartitions: number): Rdd<T> {
    return new Rdd(repartition(this.#node, numPartitions))
  }

  /** Shuffles every pair, unless they are already placed this way. */
  partitionBy(numPartitions: number, partitionFunc?: (key: Key<T>) => number): Rdd<T> {
    return new Rdd(byKey.partitionBy(this.#node, numPartitions, partitionFunc as never))
  }

  /** Shuffles one pair for each key of each partition. */
  reduceByKey(
    f: (a: Value<T>, b: Value<T>) => Awaitable<Value<T>>,
    numPartitions?: number,
  ): Rdd<[Key<T>, Value<T>]> {
    return new Rdd(byKey.reduceByKey(this.#node, f as never, numPartitions))
  }

  aggregateByKey<U>(
    zero: Zero<U>,
    seqOp: (total: U, value: Value<T>) => Awaitable<U>,
    combOp: (a: U, b: U) => Awaitable<U>,
    numPartitions?: number,
  ): Rdd<[Key<T>, U]> {
    return new Rdd(byKey.aggregateByKey(this.#node, zero, seqOp as never, combOp as never, numPartitions))
  }

  /** Shuffles every pair, and holds all of one key's values in memory. */
  groupByKey(numPartitions?: number): Rdd<[Key<T>, Value<T>[]]> {
    return new Rdd(byKey.groupByKey(this.#node, numPartitions))
  }

  distinct(numPartitions?: number): Rdd<T> {
    return new Rdd(byKey.distinct(this.#node, numPartitions))
  }

  /** Computes what comes before it twice: once to sample the keys, once to shuffle. */
  sortBy(f: (record: T) => unknown, ascending = true, numPartitions?: number): Rdd<T> {
    return new Rdd(sortBy(this.#node, f as never, ascending, numPartitions))
  }

  /** An inner join. It shuffles each side that is not already placed as the result will be. */
  join<U>(other: Rdd<U>, numPartitions?: number): Rdd<[Key<T>, [Value<T>, Value<U>]]> {
    return new Rdd(byKey.join(this.#node, Rdd.nodeOf(other as Rdd<unknown>, 'join'), numPartitions))
  }

  collect(): Action {
    return actions.collect(this.#node)
  }

  count(): Action {
    return actions.count(this.#node)
  }

  /** Reads only as many partitions and records as it needs, and closes the iterators that it drops. */
  take(records: number): Action {
    return actions.take(this.#node, records)
  }

  reduce(f: (a: T, b: T) => Awaitable<T>): Action {
    return actions.reduce(this.#node, f as never)
  }

  aggregate<U>(
    zero: Zero<U>,
    seqOp: (total: U, record: T) => Awaitable<U>,
    combOp: (a: U, b: U) => Awaitable<U>,
  ): Action {
    return actions.aggregate(this.#node, zero, seqOp as never, combOp as never)
  }

  foreach(f: (record: T) => unknown): Action {
    return actions.foreach(this.#node, f as never)
  }

  foreachPartition(f: (rows: Rows<T>) => unknown): Action {
    return actions.foreachPartition(this.#node, f as never)
  }
}
