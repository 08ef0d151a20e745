import { PerformanceObserver } from 'node:perf_hooks'
import { setImmediate } from 'node:timers/promises'
import { now } from '../shared-state.ts'

export interface Pause {
  /** On the shared clock. */
  at: number
  ms: number
}

/** Notes the runtime's collections during a timed pass. They are delivered after it, so it costs the pass nothing. */
export class GcProbe {
  private readonly entries: { startTime: number; duration: number }[] = []
  private readonly observer = new PerformanceObserver((list) =>
    list.getEntries().forEach((entry) => this.entries.push(entry)),
  )

  constructor() {
    this.observer.observe({ entryTypes: ['gc'] })
  }

  async finish(): Promise<Pause[]> {
    await setImmediate()
    const entries = [...this.entries, ...this.observer.takeRecords()]
    this.observer.disconnect()
    const offset = now() - performance.now()
    return entries.map(({ startTime, duration }) => ({ at: startTime + offset, ms: duration }))
  }
}
