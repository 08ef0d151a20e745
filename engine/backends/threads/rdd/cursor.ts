// The protocol under every operator. A cursor is polled, so one implementation serves sync and async jobs,
// and a job that returns no promise never pays for one.

/** There are no more records. A cursor that gave this gives it again. */
export const END = Symbol('end')
/** A function returned a promise: await `suspension()`, then pull again. */
export const WAIT = Symbol('wait')

export interface Cursor {
  /** The next record, END or WAIT. Test with `typeof x === 'symbol'`, which costs less than two comparisons. */
  pull(): unknown
}

export type Awaitable<T> = T | PromiseLike<T>

// Read at once by whoever receives WAIT, so one slot serves nested waits too.
let pending: PromiseLike<unknown> | undefined

export function suspend(until: PromiseLike<unknown>): symbol {
  pending = until
  return WAIT
}

/** What to await after a signal that is not END. */
export function suspension(signal: symbol): PromiseLike<unknown> {
  const until = pending
  pending = undefined
  if (signal !== WAIT || !until) throw new TypeError(`${signal.toString()} cannot be a record.`)
  return until
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
  )
}

/** Goes on with a value: at once if it is there, or when its promise settles. */
export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value)
}

export interface Consumer {
  accept(record: unknown): void
}

function pump(cursor: Cursor, consumer: Consumer): symbol {
  for (;;) {
    const record = cursor.pull()
    if (typeof record === 'symbol') return record
    consumer.accept(record)
  }
}

/** Gives every record to the consumer. Returns a promise only if the cursor had to wait. */
export function drain(cursor: Cursor, consumer: Consumer): Awaitable<void> {
  const first = pump(cursor instanceof DeferredCursor ? cursor.made() : cursor, consumer)
  if (first === END) return
  return (async () => {
    for (let signal = first; signal !== END; signal = pump(cursor, consumer)) await suspension(signal)
  })()
}

/** A cursor that is made on the first pull, by a function that may be async. */
export class DeferredCursor implements Cursor {
  private cursor: Cursor | undefined
  private readonly make: () => Awaitable<Cursor>

  constructor(make: () => Awaitable<Cursor>) {
    this.make = make
  }

  /** What to pull from now. A reader that keeps it saves a call for each record. */
  made(): Cursor {
    if (this.cursor) return this.cursor
    const made = this.make()
    if (!isThenable(made)) return (this.cursor = made)
    return { pull: () => suspend(made.then((cursor) => (this.cursor = cursor as Cursor))) }
  }

  pull(): unknown {
    return (this.cursor ?? this.made()).pull()
  }
}

/** Gives all of `input` to the consumer on the first pull, and from then on reads the cursor that `next` makes. */
export function afterReading(input: Cursor, consumer: Consumer, next: () => Cursor): Cursor {
  return new DeferredCursor(() => andThen(drain(input, consumer), next))
}

/** For a cursor that is read for what its steps do. */
export const DISCARD: Consumer = { accept() {} }
