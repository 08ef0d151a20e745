import { andThen, type Awaitable, type Cursor, drain, END, isThenable, suspension, WAIT } from './cursor.ts'
import { IteratorCursor, iteratorOf } from './iterator-cursor.ts'
import { kindOf } from '../../../model/errors.ts'
import type { PartitionWatch, Reading, TaskScope } from './task-scope.ts'
import {
  ArrayCursor,
  FilterCursor,
  FlattenCursor,
  MapCursor,
  type RecordFunction,
  TakeCursor,
} from './steps.ts'

/** What `mapPartitions` and `flatMap` functions may return. */
export type Records<T> = Iterable<Awaitable<T>> | AsyncIterable<T> | Iterator<T> | AsyncIterator<T>

/** A larger size bounds nothing: it is a way to ask for all the rows. */
const MAX_BATCH_SIZE = 1_000_000

/** The language's iterator helpers pass an index too, and users' functions may count on it. */
function indexed(f: (record: never, index: number) => unknown): RecordFunction {
  let index = 0
  return (record) => f(record as never, index++)
}

/**
 * A partition's records, as a `mapPartitions` function receives them. It can be read once. Like Scala's
 * iterator it stays open after a `break`, and its `map`, `filter` and `flatMap` are lazy.
 */
export class Rows<T> implements IterableIterator<T>, AsyncIterable<T> {
  readonly #cursor: Cursor
  readonly #task: TaskScope

  readonly #watch: PartitionWatch | undefined
  /** These rows end after a fixed number, however many the partition has. */
  readonly #isPart: boolean

  constructor(cursor: Cursor, task: TaskScope, watch?: PartitionWatch, isPart = false) {
    this.#watch = watch
    this.#isPart = isPart
    this.#cursor = cursor
    this.#task = task
  }

  static cursorOf(rows: Rows<unknown>): Cursor {
    return rows.#read()
  }

  /** Every way to begin reading comes through here. */
  #read(how: Reading = 'all'): Cursor {
    this.#watch?.reading(this.#isPart ? 'part' : how)
    return this.#cursor
  }

  /** Lazy, so the reading begins only when the new rows are read. */
  #derive<U>(cursor: Cursor, isPart = this.#isPart): Rows<U> {
    return new Rows(cursor, this.#task, this.#watch, isPart)
  }

  /** The iterator of one reading. A probe gets rows of its own, so that their `next()` is not taken for a new reading. */
  static iteratorOf<T>(rows: Rows<T>, how: Reading): Rows<T> {
    return rows.#watch?.reading(rows.#isPart ? 'part' : how) ? new Rows(rows.#cursor, rows.#task) : rows
  }

  next(): IteratorResult<T, undefined> {
    this.#watch?.reading('next')
    const record = this.#cursor.pull()
    if (typeof record !== 'symbol') return { value: record as T, done: false }
    if (record === END) return { value: undefined, done: true }
    // The task is about to fail; the step that it abandons must not fail the worker as well.
    suspension(record).then(undefined, () => {})
    throw new TypeError(
      'These rows come from an async step, so a plain `for` cannot read them. Use `for await (const row of rows)` in an async function.',
    )
  }

  [Symbol.iterator](): this {
    return Rows.iteratorOf(this, 'iterator') as this
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const cursor = this.#read('iterator')
    let waiting: Promise<unknown> | undefined
    const iterator: AsyncIterableIterator<T> = {
      [Symbol.asyncIterator]: () => iterator,
      async next() {
        for (;;) {
          // Calls that overlap take turns: a cursor must not be pulled while it waits.
          while (waiting) await waiting
          const record = cursor.pull()
          if (typeof record !== 'symbol') return { value: record as T, done: false }
          if (record === END) return { value: undefined, done: true }
          waiting = Promise.resolve(suspension(record)).finally(() => (waiting = undefined))
        }
      },
    }
    return iterator
  }

  map<U>(f: (record: T, index: number) => U): Rows<Awaited<U>> {
    return this.#derive(new MapCursor(this.#cursor, indexed(f)))
  }

  /** `map` without the index, so that a record costs no more calls here than in an RDD's `map`. */
  static mapped(rows: Rows<unknown>, f: RecordFunction): Rows<unknown> {
    return rows.#derive(new MapCursor(rows.#cursor, f))
  }

  filter(f: (record: T, index: number) => unknown): Rows<T> {
    return this.#derive(new FilterCursor(this.#cursor, indexed(f)))
  }

  flatMap<U>(f: (record: T, index: number) => Awaitable<Records<U>>): Rows<U> {
    return this.#derive(
      flatMapCursor(this.#cursor, indexed(f), this.#task, (records) => cursorOver(records, 'flatMap')),
    )
  }

  take(count: number): Rows<T> {
    return this.#derive(new TakeCursor(this.#cursor, count), count <= MAX_BATCH_SIZE || this.#isPart)
  }

  /** Arrays of up to `size` records, read lazily. */
  grouped(size: number): Rows<T[]> {
    if (!Number.isInteger(size) || size < 1)
      throw new RangeError(`grouped needs a size of 1 or more, not ${size}.`)
    const input = this.#cursor
    if (size <= MAX_BATCH_SIZE) this.#watch?.reading('batches')
    let group: unknown[] = []
    const pull = (): unknown => {
      while (group.length < size) {
        const record = input.pull()
        if (typeof record !== 'symbol') group.push(record)
        else if (record === WAIT || group.length === 0) return record
        else break
      }
      const full = group
      group = []
      return full
    }
    return this.#derive({ pull })
  }

  /** Reads all that is left into memory. After an async step it gives a promise, so `await` it there. */
  toArray(): T[] {
    const records: T[] = []
    return andThen(
      drain(this.#read(), { accept: (record) => records.push(record as T) }),
      () => records,
    ) as T[]
  }
}

// Gives it the language's other iterator helpers (reduce, drop, some…) where the runtime has them.
const HELPERS = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]())) as Record<
  string,
  () => unknown
>
const MAY_STOP = ['find', 'some', 'every']
Object.setPrototypeOf(Rows.prototype, HELPERS)
for (const name of Object.getOwnPropertyNames(HELPERS).filter(
  (name) => !Object.hasOwn(Rows.prototype, name),
)) {
  const value = function (this: Rows<unknown>, ...values: []): unknown {
    return HELPERS[name].apply(Rows.iteratorOf(this, MAY_STOP.includes(name) ? 'part' : 'all'), values)
  }
  Object.defineProperty(Rows.prototype, name, { value })
}

/** Reads what the function given to `operator` returned. */
export function cursorOver(records: unknown, operator: string): Cursor {
  if (Array.isArray(records)) {
    const cursor = new ArrayCursor(records)
    return records.some(isThenable) ? new MapCursor(cursor, (record) => record) : cursor
  }
  if (records instanceof Rows) return Rows.cursorOf(records)
  const iterator = iteratorOf(records)
  if (iterator) return new IteratorCursor(iterator)
  throw new TypeError(
    `The function given to ${operator} must return an iterable, but it returned ${kindOf(records)}. Return an array or an iterator, or make it a generator.`,
  )
}

export function flatMapCursor(
  input: Cursor,
  f: RecordFunction,
  task: TaskScope,
  open: (returned: unknown) => Cursor,
): Cursor {
  let latest: Cursor | undefined
  task.onCompletion(() => latest instanceof IteratorCursor && latest.close())
  return new FlattenCursor(new MapCursor(input, f), (returned) => (latest = open(returned)))
}
