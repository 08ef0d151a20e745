// Memory that a set of workers shares with its executor. The executor can read it while a worker is stuck in a loop.

/** One worker's counters, for the task it is running. Only that worker writes them. */
export const Slot = {
  /** -1 between tasks. */
  partition: 0,
  startMs: 1,
  recordsIn: 2,
  recordsOut: 3,
  setups: 4,
  teardowns: 5,
  /** How many records the task will read, as far as is known. */
  recordsDue: 6,
  /** Read from a shuffle. `recordsIn` is the rest. */
  recordsFetched: 7,
  uncounted: 8,
  /** Not reset between tasks: the records that this worker has given in the inspection pass. */
  arrived: 9,
} as const

// Two cache lines apart, so that one worker's writes never slow another's.
const STRIDE_BYTES = 128
const NEXT_TASK = 0
const ABORTED = 1

export class TaskKilled extends Error {}

export class SharedState {
  readonly buffer: SharedArrayBuffer
  readonly counters: Float64Array[]
  private readonly control: Int32Array

  static for(workers: number): SharedState {
    return new SharedState(new SharedArrayBuffer(STRIDE_BYTES * (workers + 1)))
  }

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer
    this.control = new Int32Array(buffer, 0, 2)
    this.counters = Array.from(
      { length: buffer.byteLength / STRIDE_BYTES - 1 },
      (_, worker) => new Float64Array(buffer, STRIDE_BYTES * (worker + 1), STRIDE_BYTES / 8),
    )
  }

  /** Each worker starts on the task of its own number, and claims the rest in turn. */
  openQueue(): void {
    Atomics.store(this.control, NEXT_TASK, this.counters.length)
  }

  claimTask(): number {
    return Atomics.add(this.control, NEXT_TASK, 1)
  }

  abort(): void {
    Atomics.store(this.control, ABORTED, 1)
  }

  /** Ends this task when another has failed, so that it closes its resources before the process ends. */
  stopIfAborted(): void {
    if (this.aborted) throw new TaskKilled()
  }

  get aborted(): boolean {
    return Atomics.load(this.control, ABORTED) === 1
  }

  /** How many records all workers together have given so far. */
  arrived(): number {
    let total = 0
    for (const counters of this.counters) total += counters[Slot.arrived]
    return total
  }
}

const offsetMs = ((): number => {
  // The first call of each loads code, which would count as a difference between the two clocks.
  let offset = -Infinity
  for (let i = 0; i < 8; i++)
    offset = Math.max(offset, Number(process.hrtime.bigint()) / 1e6 - performance.now())
  return offset
})()

/** Milliseconds on a monotonic clock that all threads share. */
export function now(): number {
  return performance.now() + offsetMs
}

/** To a tenth of a microsecond, which keeps stored documents short. */
export function roundMs(ms: number): number {
  return Math.round(ms * 1e4) / 1e4
}
