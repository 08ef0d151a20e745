import { type Cursor, END } from '../rdd/cursor.ts'
import type { Partitioner } from '../rdd/shuffle/partitioner.ts'
import type { PartitionWatch, Reading } from '../rdd/task-scope.ts'

/** Counts what a job's own partition function has read, in every pass, so that an error can blame the right record. */
export class PartitionInput implements PartitionWatch, Cursor {
  readonly input: Cursor = this
  records = 0
  ended = false
  /** A pull is under way. After a failure, it means that the error came from an earlier step. */
  isPulling = false
  private readonly source: Cursor

  constructor(source: Cursor) {
    this.source = source
  }

  pull(): unknown {
    this.isPulling = true
    const record = this.source.pull()
    // A step that waits may still fail.
    if (typeof record !== 'symbol') this.records++
    else if (record === END) this.ended = true
    else return record
    this.isPulling = false
    return record
  }

  reading(_how: Reading): boolean {
    return false
  }

  returned(_records: unknown): void {}

  output(cursor: Cursor, _claimed: Partitioner | undefined, _partition: number): Cursor {
    return cursor
  }
}
