// What operators need from the task that runs them. `threads/` supplies it.
import type { Cursor } from './cursor.ts'
import type { RddNode } from './node.ts'
import type { Partitioner } from './shuffle/partitioner.ts'

/** A cursor at the head of a task's pipeline, or after a step that held all its input. */
export interface Source extends Cursor {
  /** How many of the task's input records it will give. */
  readonly size: number
  readonly ended: boolean
  /** The input position of the record that it gave last. Past a shuffle, known only in the inspection pass. */
  origin(): number
  /** The record that it gave last, while that is still being worked on, and its input position if sure. */
  current(): { record: unknown; index?: number } | undefined
}

export type BlockUse = 'shuffle' | 'spill' | 'cache'

/** Records in one file, in numbered buckets. Plain data, so it can be sent to another worker. */
export interface BlockFile {
  path: string
  /** Four numbers for each block, in the order written: bucket, offset, bytes, records. */
  index: number[]
  /** The lists of keys that its objects refer to. */
  shapes: string[][]
}

export interface Block {
  file: BlockFile
  /** Where the block's four numbers start in the file's index. */
  at: number
}

export interface BlockWriter {
  /** Serialises the record at once, so the caller may change or reuse it. */
  write(bucket: number, record: unknown, origin: number): void
  finish(): BlockFile
}

/** Stands on both sides of a function that is given a whole partition. */
export interface PartitionWatch {
  readonly input: Cursor
  /** The function begins a reading of its rows. */
  reading(): void
  /** `claimed` is how the step says that its output's keys are placed. */
  output(cursor: Cursor, claimed: Partitioner | undefined, partition: number): Cursor
}

export interface TaskScope {
  readonly partition: number
  /** An operator that holds more than this moves it to disk. */
  readonly spillBudgetBytes: number
  /** A folder that all workers share, for this pass. */
  readonly folder: string
  /** The same number on every worker. */
  idOf(node: RddNode): number
  /** Opens a partition of `node` for `reader`. Operators come through here, so that a probe can count each edge. */
  open(node: RddNode, partition: number, reader: RddNode): Cursor
  /** The user's function itself, or in the inspection pass a wrapper that counts its calls. */
  counted<F extends (...values: never[]) => unknown>(node: RddNode, f: F): F
  /** Nothing outside the inspection pass. */
  watch(node: RddNode, input: Cursor): PartitionWatch | undefined
  /** Marks pairs that were brought here by their keys, so that a probe can find the most frequent. */
  placedByKey(pairs: Cursor): Cursor
  readDataset(partition: number): Cursor
  /** Reads a slice of an array as input. */
  readArray(records: readonly unknown[], start: number, end: number): Cursor
  readBlocks(blocks: readonly Block[], use: BlockUse): Source
  writeBlocks(use: BlockUse): BlockWriter
  /** Makes `source` the one that the task's records now come from. */
  follow(source: Source): Cursor
  /** The origin of the record in hand. */
  origin(): number
  /** Marks the point where records reach an action that returns nothing, so that their order is seen. */
  arriving(input: Cursor): Cursor
  /** Counts records that a native engine read and gave, which never pass through a cursor. */
  countRecords(read: number, given: number): void
  /** Runs when the task ends, however it ends: last added, first run. */
  onCompletion(hook: () => unknown): void
  /** Ends this task if another has failed. */
  stopIfAborted(): void
  /** Tells the heap probe that memory may be at a peak here. */
  landmark(): void
}

/** Each bucket's blocks, in the order of the files and then of writing. */
export function blocksByBucket(files: readonly BlockFile[]): Map<number, Block[]> {
  const buckets = new Map<number, Block[]>()
  for (const file of files) {
    for (let at = 0; at < file.index.length; at += 4) {
      const blocks = buckets.get(file.index[at])
      if (blocks) blocks.push({ file, at })
      else buckets.set(file.index[at], [{ file, at }])
    }
  }
  return buckets
}
