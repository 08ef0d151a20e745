import type { Task } from '../../../model/run.ts'
import { isThenable } from '../rdd/cursor.ts'
import { now, roundMs, Slot } from '../shared-state.ts'
import { CallTimer } from './call-timer.ts'
import type { Opening } from './connections.ts'

/** Time during which at least one async call is under way, so that calls that overlap count once. */
class BusyTimer {
  ms = 0
  private open = 0
  private since = 0

  track<T>(call: PromiseLike<T>, start: number): Promise<T> {
    if (this.open++ === 0) this.since = start
    return Promise.resolve(call).finally(() => {
      if (--this.open === 0) this.ms += now() - this.since
    })
  }
}

export interface SetupProbeOptions {
  open: (prepared: unknown) => unknown
  /** Apart from `open`, because V8 does not inline a function that is bound anew for each pass. */
  prepared: unknown
  close: (resource: unknown) => unknown
  counters: Float64Array
  passStart: number
  /** How many points the timeline may hold. */
  points: number
  landmark: () => void
}

/** Counts and times one task's setups and teardowns. */
export class SetupProbe {
  /** Kept reachable until a teardown, so that its memory does not vanish from the readings while it is open. */
  firstOpen: unknown
  private readonly open: (prepared: unknown) => unknown
  private readonly prepared: unknown
  private readonly close: (resource: unknown) => unknown
  private readonly counters: Float64Array
  private readonly options: SetupProbeOptions
  private readonly setups = new CallTimer()
  private readonly teardowns = new CallTimer()
  private readonly asyncSetups = new BusyTimer()
  private readonly asyncTeardowns = new BusyTimer()
  private readonly closing = new Set<Promise<unknown>>()
  private timeline = { atMs: [] as number[], setups: [] as number[], teardowns: [] as number[] }
  /** The open connections that the job made without `ctx.setup`. */
  private connections: WeakSet<object> | undefined
  private openConnections = 0
  private connectingMs = 0
  private nextPointAt = 0
  private pointGapMs = 0

  constructor(options: SetupProbeOptions) {
    this.open = options.open
    this.prepared = options.prepared
    this.close = options.close
    this.counters = options.counters
    this.options = options
  }

  setup(): unknown {
    const { open } = this
    this.counters[Slot.setups]++
    return --this.setups.due > 0 ? open(this.prepared) : this.timedSetup()
  }

  teardown(resource: unknown): void | Promise<void> {
    this.counters[Slot.teardowns]++
    if (--this.teardowns.due <= 0) return this.timedTeardown(resource)
    const closed = this.close(resource)
    if (isThenable(closed)) return this.awaitTeardown(closed, now())
  }

  /** Counts a connection as a setup, unless it may belong to a resource that has been counted. */
  connected({ connection, startedAt, ready }: Opening): void {
    const { counters } = this
    if (counters[Slot.setups] - counters[Slot.teardowns] > this.openConnections) return
    ;(this.connections ??= new WeakSet()).add(connection)
    this.openConnections++
    counters[Slot.setups]++
    if (startedAt >= this.nextPointAt) this.mark(startedAt)
    if (ready) void this.asyncSetups.track(ready, startedAt)
    else this.connectingMs += now() - startedAt
  }

  disconnected(connection: object): void {
    if (!this.connections?.delete(connection)) return
    this.openConnections--
    this.counters[Slot.teardowns]++
  }

  private timedSetup(): unknown {
    const { open } = this
    const first = this.counters[Slot.setups] === 1
    const start = now()
    let resource: unknown
    try {
      resource = open(this.prepared)
    } finally {
      const end = now()
      if (start >= this.nextPointAt) this.mark(start)
      if (!isThenable(resource)) this.setups.add(end - start)
    }
    const opened = (value: unknown): unknown => {
      if (!first) return value
      this.firstOpen = value
      this.options.landmark()
      return value
    }
    return isThenable(resource) ? this.asyncSetups.track(resource, start).then(opened) : opened(resource)
  }

  private timedTeardown(resource: unknown): void | Promise<void> {
    if (this.counters[Slot.teardowns] === 1) this.options.landmark()
    this.firstOpen = undefined
    const start = now()
    const closed = this.close(resource)
    if (isThenable(closed)) return this.awaitTeardown(closed, start)
    this.teardowns.add(now() - start)
  }

  private awaitTeardown(closed: PromiseLike<unknown>, start: number): Promise<void> {
    const closing: Promise<void> = this.asyncTeardowns
      .track(closed, start)
      .then(() => void this.closing.delete(closing))
    // One that fails stays in the set, and `closed` reports it.
    closing.catch(() => {})
    this.closing.add(closing)
    return closing
  }

  /** Async teardowns that the job started and did not wait for. */
  closed(): Promise<unknown> | undefined {
    return this.closing.size > 0 ? Promise.all(this.closing) : undefined
  }

  private mark(at: number): void {
    const { atMs, setups, teardowns } = this.timeline
    atMs.push(roundMs(at - this.options.passStart))
    setups.push(this.counters[Slot.setups])
    teardowns.push(this.counters[Slot.teardowns])
    if (atMs.length > this.options.points) {
      const halve = (column: number[]): number[] =>
        column.filter((_, i) => i % 2 === 0 || i === column.length - 1)
      this.timeline = { atMs: halve(atMs), setups: halve(setups), teardowns: halve(teardowns) }
      this.pointGapMs = (2 * (atMs[atMs.length - 1] - atMs[0])) / this.options.points
    }
    this.nextPointAt = at + this.pointGapMs
  }

  /** The task's share of `availableMs` that went into setups and teardowns. */
  finish(end: number, availableMs: number): Pick<Task, 'setupSampled' | 'setupTimeline'> & SetupTimes {
    const setupMs = this.setups.ms + this.asyncSetups.ms + this.connectingMs
    const teardownMs = this.teardowns.ms + this.asyncTeardowns.ms
    const scale = Math.min(1, availableMs / (setupMs + teardownMs || 1))
    const any = this.counters[Slot.setups] + this.counters[Slot.teardowns] > 0
    if (any) this.mark(end)
    return {
      setupMs: roundMs(setupMs * scale),
      teardownMs: roundMs(teardownMs * scale),
      ...((this.setups.sampled || this.teardowns.sampled) && { setupSampled: true }),
      ...(any && { setupTimeline: this.timeline }),
    }
  }
}

interface SetupTimes {
  setupMs: number
  teardownMs: number
}
