import { JOB_MODULE_NAME } from '../job/place.ts'
import type { Task } from '../../../model/run.ts'
import { type Cursor, END } from '../rdd/cursor.ts'
import { type Partitioner, partitionOf } from '../rdd/shuffle/partitioner.ts'
import type { PartitionWatch } from '../rdd/task-scope.ts'
import type { HeapProbe } from './heap-probe.ts'

export interface PartitionReport {
  /** All that was read before the first output, and how much the live heap grew meanwhile. */
  held?: NonNullable<Task['held']>
  /** The stack of a second read of rows that had been read to their end. */
  reread?: string
  /** Pairs whose keys do not belong in this partition, though the step claims that they do. */
  misplaced: number
}

function jobFrames(): string {
  return (new Error().stack ?? '')
    .split('\n')
    .filter((frame) => frame.includes(JOB_MODULE_NAME))
    .join('\n')
}

/** Watches what one call of a partition function does with its rows, in the inspection pass. */
export class PartitionProbe implements PartitionWatch {
  readonly input: Cursor
  private read = 0
  private ended = false
  private gave = false
  private readings = 0
  private firstReading = ''
  private baseBytes = 0
  private baseSetups = 0
  private readonly report: PartitionReport = { misplaced: 0 }
  private readonly heap: HeapProbe
  private readonly setups: () => number

  constructor(input: Cursor, heap: HeapProbe, setups: () => number) {
    this.heap = heap
    this.setups = setups
    this.input = { pull: () => this.pullInput(input) }
  }

  private pullInput(input: Cursor): unknown {
    const record = input.pull()
    if (record === END) {
      if (!this.ended) this.noteHeld()
      this.ended = true
    } else if (typeof record !== 'symbol') {
      // What a setup holds does not grow with the partition, so it belongs to the base.
      if (this.read++ === 0 || (!this.gave && this.baseSetups === 0 && this.setups() > 0)) {
        this.baseSetups = this.setups()
        this.baseBytes = this.heap.landmark()
      }
    }
    return record
  }

  private noteHeld(liveBytes?: number): void {
    if (this.gave || this.read < 2 || (this.ended && this.setups() > this.baseSetups)) return
    const bytes = (liveBytes ?? this.heap.landmark()) - this.baseBytes
    this.report.held = { records: this.read, bytes: Math.max(bytes, this.report.held?.bytes ?? 0) }
  }

  /** A loop that reads in batches also comes back once more after the end, but it has come back before, or from the same line. */
  reading(): void {
    if (this.readings++ > 1) return
    if (!this.ended) this.firstReading = jobFrames()
    else if (this.read > 0 && jobFrames() !== this.firstReading) this.report.reread ??= jobFrames()
  }

  output(cursor: Cursor, claimed: Partitioner | undefined, partition: number): Cursor {
    const pull = (): unknown => {
      const record = cursor.pull()
      if (typeof record === 'symbol') return record
      if (this.ended) this.noteHeld()
      this.gave = true
      const isPair = claimed && Array.isArray(record) && record.length === 2
      if (isPair && !belongs(claimed, record[0], partition)) this.report.misplaced++
      return record
    }
    return { pull }
  }

  finish(): PartitionReport {
    if (this.heap.breach) this.noteHeld(this.heap.breach.liveBytes)
    return this.report
  }
}

function belongs(partitioner: Partitioner, key: unknown, partition: number): boolean {
  try {
    return partitionOf(partitioner, key) === partition
  } catch {
    // The job's partition function was not written for this key, and a probe must not fail the job.
    return false
  }
}
