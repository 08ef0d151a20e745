import { now } from '../shared-state.ts'

const ALWAYS_TIMED = 8
/** A call that takes this long is timed every time. */
const SLOW_MS = 0.015
/** Quicker ones are timed once in this much of their own time. Timing one runs cold code, and costs microseconds. */
const TIMING_GAP_MS = 0.15
const INTERRUPTED_MS = 0.6
/** A prime, so that a cost that comes every 2^n or 10^n calls is neither always nor never sampled. */
const LONGEST_STRIDE = 1009

const clockCostMs = ((): number => {
  const costs = Array.from({ length: 201 }, () => -now() + now())
  return costs.sort((a, b) => a - b)[100]
})()

/** The time spent in one function: exact where calls are few or slow, scaled from a sample where not. */
export class CallTimer {
  /** Calls left until the next timed one. */
  due = 1
  sampled = false
  private stride = 1
  private timed = 0
  private totalMs = 0
  private typicalMs = 0

  add(elapsedMs: number): void {
    const ms = Math.max(0, elapsedMs - clockCostMs)
    // A quick call that took this long met a collection or lost the processor, which the others did not.
    const interrupted = this.stride > 1 && ms > INTERRUPTED_MS
    this.totalMs += ms + (this.stride - 1) * (interrupted ? this.typicalMs : ms)
    this.typicalMs = this.timed++ === 0 ? ms : (this.typicalMs + ms) / 2
    const wanted = Math.floor(TIMING_GAP_MS / (this.typicalMs + 1e-9))
    this.stride =
      this.timed < ALWAYS_TIMED || this.typicalMs > SLOW_MS
        ? 1
        : Math.max(1, Math.min(LONGEST_STRIDE, wanted))
    this.sampled ||= this.stride > 1
    this.due = this.stride
  }

  get ms(): number {
    return this.totalMs + Math.max(0, this.stride - this.due) * this.typicalMs
  }
}
