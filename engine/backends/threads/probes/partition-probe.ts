import type { Task } from '../../../model/run.ts'
import { jobFramesOf } from '../job/place.ts'
import type { ReadingLines } from '../job/syntax.ts'
import { type Cursor, END } from '../rdd/cursor.ts'
import { type Partitioner, partitionOf } from '../rdd/shuffle/partitioner.ts'
import type { Reading } from '../rdd/task-scope.ts'
import type { HeapProbe } from './heap-probe.ts'
import { PartitionInput } from './partition-input.ts'
import type { RunningStep } from './site-tallies.ts'
import { isSpent } from './spent-iterators.ts'

/** A header or a first record may be given before the rest of the partition is held. */
const EARLY_OUTPUTS = 2

export interface PartitionReport {
  /** What was read without being given, and how much the live heap grew meanwhile. Its place is still a stack. */
  held?: NonNullable<Task['held']>
  /** The stack of a second reading of rows that had been read to their end. It is empty if they were returned. */
  reread?: string
  /** Pairs whose keys do not belong in this partition, though the step claims that they do. */
  misplaced: number
}

export interface PartitionScope {
  api: string
  heap: HeapProbe
  lines: ReadingLines
  setups(): number
  /** Says that the step's function is running. */
  enter(step: RunningStep): void
}

/** Watches what one call of a partition function does with its rows, in the inspection pass. */
export class PartitionProbe extends PartitionInput implements RunningStep {
  readonly api: string
  readonly inRecordFunction = false
  batched = false
  private given = 0
  private givenAtEnd = 0
  /** Whether the latest reading would have gone on to the end of any partition. */
  private readsAll = false
  private latestReading = ''
  private partReadings = 0
  private wasReadWhole = false
  private isHolding = false
  private baseBytes = 0
  private baseSetups = 0
  private readonly report: PartitionReport = { misplaced: 0 }
  private readonly scope: PartitionScope

  constructor(input: Cursor, scope: PartitionScope) {
    super(input)
    this.scope = scope
    this.api = scope.api
  }

  override pull(): unknown {
    const hadEnded = this.ended
    const record = super.pull()
    const { heap, setups, enter } = this.scope
    enter(this)
    if (record === END && !hadEnded) {
      this.wasReadWhole = this.readsAll && this.records > 0
      this.givenAtEnd = this.given
      this.isHolding = this.wasReadWhole && !this.batched && this.hasGivenLittle()
      this.noteHeld()
    } else if (typeof record !== 'symbol') {
      // What a setup holds does not grow with the partition, so it belongs to the base.
      if (this.records === 1 || (this.given === 0 && this.baseSetups === 0 && setups() > 0)) {
        this.baseSetups = setups()
        this.baseBytes = heap.landmark()
      }
    }
    return record
  }

  private hasGivenLittle(): boolean {
    return this.given <= EARLY_OUTPUTS && this.records > 2 * this.given + 1
  }

  private noteHeld(liveBytes?: number): void {
    const { heap, setups } = this.scope
    if (!this.isHolding || (this.report.held && setups() > this.baseSetups)) return
    const bytes = (liveBytes ?? heap.landmark()) - this.baseBytes
    this.report.held = {
      records: this.records,
      bytes: Math.max(bytes, this.report.held?.bytes ?? 0),
      place: this.latestReading,
    }
  }

  override reading(how: Reading): boolean {
    if (how === 'batches') return (this.batched = true)
    if (how === 'next' && !this.ended) return (this.readsAll = false)
    if (this.ended && (!this.wasReadWhole || this.report.reread !== undefined)) return true
    const stack = jobFramesOf(new Error().stack)
    if (this.ended) return ((this.report.reread = stack), true)
    const line = Number(/:(\d+):\d+\)?$/m.exec(stack)?.[1])
    const { bounded, batching } = this.scope.lines
    const mayStop = how === 'part' || (how === 'iterator' && bounded.includes(line))
    this.readsAll = !mayStop
    this.latestReading = stack
    this.batched ||= how === 'iterator' && batching.includes(line)
    // Readings that stop early and begin again are batches. A peek is one such reading, and no more.
    this.batched ||= mayStop && ++this.partReadings > 2
    return true
  }

  override returned(records: unknown): void {
    if (this.wasReadWhole && isSpent(records)) this.report.reread ??= ''
  }

  override output(cursor: Cursor, claimed: Partitioner | undefined, partition: number): Cursor {
    const pull = (): unknown => {
      this.scope.enter(this)
      const record = cursor.pull()
      if (typeof record === 'symbol') return record
      if (this.ended && this.given === this.givenAtEnd) this.noteHeld()
      this.given++
      const isPair = claimed && Array.isArray(record) && record.length === 2
      if (isPair && !belongs(claimed, record[0], partition)) this.report.misplaced++
      return record
    }
    return { pull }
  }

  finish(): PartitionReport {
    const { breach } = this.scope.heap
    if (breach) {
      this.isHolding ||= !this.ended && this.hasGivenLittle()
      this.noteHeld(breach.liveBytes)
    }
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
