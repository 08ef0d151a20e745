import { GCProfiler } from 'node:v8'
import { MB } from '../../../model/units.ts'
import type { HeapReading } from '../protocol.ts'
import { now, roundMs } from '../shared-state.ts'
import { collectAll, collectYoung, usedBytes } from './memory.ts'

/**
 * Growth below this is not worth a full collection to confirm, so a live reading can be this much too low. Only a
 * worker's first tasks are read finely: collections would otherwise be most of the pass.
 */
const FINE_BYTES = 64 * 1024
const COARSE_BYTES = MB
const FINE_TASKS = 1
const SHORTEST_LIVE_GAP_MS = 40
const SHORTEST_USED_GAP_MS = 2
const LONGEST_STRIDE = 1024

export class HeapLimitPassed extends Error {
  readonly liveBytes: number
  constructor(liveBytes: number) {
    super('The heap limit was passed.')
    this.liveBytes = liveBytes
  }
}

/**
 * Follows one worker's heap through a pass. A timer cannot fire in a synchronous loop, so the records that
 * flow through the task drive it. It forces a collection at intervals and at landmarks (a setup, the end of
 * the input, the first output), where memory is likeliest to peak.
 */
export class HeapProbe {
  /** Set once the limit is passed, so that a job that catches the error still fails. */
  breach: HeapLimitPassed | undefined
  private idleBytes = collectAll()
  /** What the variant made before its tasks, such as a broadcast, and that each of them holds. */
  private plannedBytes = 0
  private profiler = new GCProfiler()
  /** The last reading after a full collection. */
  private confirmedBytes = this.idleBytes
  private taskStartBytes = this.idleBytes
  private peakLiveBytes = 0
  private peakUsedBytes = 0
  private due = 1
  private stride = 1
  private lastGlance = { at: 0, bytes: this.idleBytes }
  private reported = { at: -Infinity, liveAt: -Infinity, liveBytes: -Infinity }
  private nextLiveAt = 0
  private tasks = 0
  private passStart = 0
  private readonly limitBytes: number
  private readonly report: (reading: HeapReading) => void

  constructor(limitBytes: number | undefined, report: (reading: HeapReading) => void) {
    this.limitBytes = limitBytes ?? Infinity
    this.report = report
    this.profiler.start()
  }

  /** Call it once the variant has built its pipeline. `broadcastBytes` is what its broadcasts take when serialised. */
  planned(broadcastBytes: number): void {
    const grown = (this.taskStartBytes = this.confirmedBytes = collectAll()) - this.idleBytes
    // A table that the job's module loaded was there when the worker was idle, but on Spark each executor gets a copy.
    const earlierBytes = broadcastBytes > 2 * grown ? broadcastBytes - Math.max(0, grown) : 0
    this.idleBytes -= earlierBytes
    const plannedBytes = Math.max(0, grown) + earlierBytes
    this.plannedBytes = plannedBytes > COARSE_BYTES ? plannedBytes : 0
  }

  beginTask(passStart: number): void {
    this.passStart = passStart
    // What the last task held is garbage now, and only a full collection shows that.
    this.taskStartBytes = this.measure(
      this.confirmedBytes - this.taskStartBytes > COARSE_BYTES ? 0 : COARSE_BYTES,
    )
    this.tasks++
    this.peakLiveBytes = this.peakUsedBytes = this.taskStartBytes
    this.due = this.stride = 1
  }

  endTask(): { peakLiveHeapBytes: number; peakUsedHeapBytes: number } {
    return {
      peakLiveHeapBytes: this.peakLiveBytes - this.taskStartBytes + this.plannedBytes,
      peakUsedHeapBytes: this.peakUsedBytes - this.taskStartBytes + this.plannedBytes,
    }
  }

  endPass(): void {
    this.reported.liveAt = -Infinity
    if (!this.breach) this.measure(0)
    this.profiler.stop()
  }

  /** Called for every record, in and out. */
  tick(): void {
    if (--this.due <= 0) this.glance()
  }

  /** Gives the live heap, as growth over the idle worker. */
  landmark(): number {
    return this.measure(this.tasks > FINE_TASKS ? COARSE_BYTES : FINE_BYTES) - this.idleBytes
  }

  private glance(): void {
    const [at, bytes] = [now(), usedBytes()]
    const brisk = bytes - this.lastGlance.bytes < MB && at - this.lastGlance.at < SHORTEST_USED_GAP_MS
    this.due = this.stride = brisk ? Math.min(LONGEST_STRIDE, this.stride * 2) : Math.ceil(this.stride / 2)
    this.lastGlance = { at, bytes }
    this.peakUsedBytes = Math.max(this.peakUsedBytes, bytes)
    const mayPassLimit =
      bytes - this.idleBytes > this.limitBytes && bytes - this.confirmedBytes > this.limitBytes / 32
    if (mayPassLimit || at >= this.nextLiveAt) {
      // Only a full collection can show a large heap shrinking.
      const isLarge = this.confirmedBytes - this.taskStartBytes > 8 * MB
      this.measure(mayPassLimit ? this.limitBytes / 64 : isLarge ? 0 : COARSE_BYTES)
    } else if (at - this.reported.at >= this.gapMs(at, SHORTEST_USED_GAP_MS, 300)) {
      this.send(at, bytes, undefined, this.ownCollections(true))
    }
  }

  /** Readings thin out as the pass goes on, so their number grows only with the logarithm of its length. */
  private gapMs(at: number, shortestMs: number, perPass: number): number {
    return Math.max(shortestMs, (at - this.passStart) / perPass)
  }

  /** Reads the live heap, with the cheapest collection that settles it. */
  private measure(resolutionBytes: number): number {
    const start = now()
    const used = usedBytes()
    const unsettled = (bytes: number): boolean =>
      resolutionBytes === 0 || bytes - this.confirmedBytes > resolutionBytes
    let left = used
    let collectionsMs = 0
    if (unsettled(used)) {
      collectionsMs = this.ownCollections(false)
      if (resolutionBytes === 0 || unsettled((left = collectYoung())))
        left = this.confirmedBytes = collectAll()
      this.profiler.start()
    }
    const end = now()
    const live = Math.min(left, this.confirmedBytes)
    this.peakUsedBytes = Math.max(this.peakUsedBytes, used, live)
    this.peakLiveBytes = Math.max(this.peakLiveBytes, live)
    this.lastGlance = { at: end, bytes: left }
    this.nextLiveAt = end + Math.max(this.gapMs(end, SHORTEST_LIVE_GAP_MS, 20), 4 * (end - start))
    const passed = live - this.idleBytes > this.limitBytes
    const moved = Math.abs(live - this.reported.liveBytes) > Math.max(MB, (live - this.idleBytes) / 20)
    if (passed || moved || collectionsMs > 0 || end - this.reported.liveAt >= this.gapMs(end, 1, 100)) {
      this.send(start, Math.max(used, live), live, collectionsMs)
    }
    if (passed) throw (this.breach ??= new HeapLimitPassed(live - this.idleBytes))
    return live
  }

  /** The time in collections that the runtime chose to make since the last call. */
  private ownCollections(goOn: boolean): number {
    let ms = 0
    for (const { beforeGC, cost } of this.profiler.stop().statistics) {
      const { usedHeapSize, externalMemory } = beforeGC.heapStatistics
      this.peakUsedBytes = Math.max(this.peakUsedBytes, usedHeapSize + externalMemory)
      ms += cost / 1000
    }
    this.profiler = new GCProfiler()
    if (goOn) this.profiler.start()
    return ms
  }

  private send(at: number, used: number, live: number | undefined, collectionsMs: number): void {
    this.reported.at = at
    if (live !== undefined) this.reported = { at, liveAt: at, liveBytes: live }
    this.report({
      atMs: roundMs(Math.max(0, at - this.passStart)),
      usedBytes: Math.max(0, used - this.idleBytes),
      liveBytes: live === undefined ? undefined : Math.max(0, live - this.idleBytes),
      collectionsMs: collectionsMs > 0 ? roundMs(collectionsMs) : undefined,
    })
  }
}
