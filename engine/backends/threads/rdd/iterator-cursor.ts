import { type Awaitable, type Cursor, END, isThenable, suspend } from './cursor.ts'

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>

/** The iterator behind whatever a user's function returned, or nothing if it has none. */
export function iteratorOf(value: unknown): AnyIterator | undefined {
  if (value === null || value === undefined) return undefined
  const source = value as Partial<AsyncIterable<unknown> & Iterable<unknown> & Iterator<unknown>>
  return (
    source[Symbol.asyncIterator]?.() ??
    source[Symbol.iterator]?.() ??
    (typeof source.next === 'function' ? (source as Iterator<unknown>) : undefined)
  )
}

/** Reads a user's iterator, sync or async. A promise among its values is awaited, as `for await` does. */
export class IteratorCursor implements Cursor {
  private done = false
  private arrived: IteratorResult<unknown> | undefined
  private readonly iterator: AnyIterator

  constructor(iterator: AnyIterator) {
    this.iterator = iterator
  }

  pull(): unknown {
    if (this.done) return END
    const step = this.arrived ?? this.iterator.next()
    this.arrived = undefined
    if (typeof step !== 'object' || step === null) {
      throw new TypeError(
        `An iterator's next() must return { value, done }, but it returned ${String(step)}.`,
      )
    }
    if (isThenable(step)) return this.wait(step as PromiseLike<IteratorResult<unknown>>)
    if (step.done) {
      this.done = true
      return END
    }
    const { value } = step
    return isThenable(value) ? this.wait(Promise.resolve(value).then((value) => ({ value }))) : value
  }

  /** Lets an unfinished generator run its `finally`. */
  close(): Awaitable<unknown> {
    if (this.done) return
    this.done = true
    return this.iterator.return?.()
  }

  private wait(step: PromiseLike<IteratorResult<unknown>>): symbol {
    return suspend(step.then((arrived) => (this.arrived = arrived)))
  }
}
