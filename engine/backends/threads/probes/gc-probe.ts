import { PerformanceObserver } from 'node:perf_hooks'
import { setImmediate } from 'node:timers/promises'
import { now } from '../shared-state.ts'

export interface Pause {
  /** On the shared clock. */
  at: number
  ms: number
}

/**
 * Notes the runtime's collections in a worker that runs timed passes. They are delivered between passes, so it
 * costs a pass nothing. V8 puts a collection off until then if it can, so those are noted too.
 */
export class GcProbe {
  private readonly entries: { startTime: number; duration: number }[] = []
  private readonly observer = new PerformanceObserver((list) =>
    list.getEntries().forEach((entry) => this.entries.push(entry)),
  )

  constructor() {
    this.observer.observe({ entryTypes: ['gc'] })
  }

  /** Those since the last call. */
  async take(): Promise<Pause[]> {
    await setImmediate()
    const entries = [...this.entries.splice(0), ...this.observer.takeRecords()]
    const offset = now() - performance.now()
    return entries.map(({ startTime, duration }) => ({ at: startTime + offset, ms: duration }))
  }
}
