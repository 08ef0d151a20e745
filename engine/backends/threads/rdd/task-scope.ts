// What operators and the task that runs them know of each other.
import type { Cursor } from './cursor.ts'

/** Places a key at its hash, modulo the count. Two are equal when both parts are. */
export interface Partitioner {
  readonly partitions: number
  readonly hash: (key: unknown) => unknown
}

export interface RddNode {
  readonly operator: string
  /** What this part of the operator does, where it has several parts. */
  readonly detail?: string
  readonly partitions: number
  /** How the records' keys are known to be placed. */
  readonly partitioner?: Partitioner
  /** Read within the same task. */
  readonly parents: readonly RddNode[]
  /** Stages that must have finished before a task can compute this node. */
  readonly needs?: readonly StagePlan[]
  /** Its stack names the line of the job that added this operator. */
  readonly site: Error
  compute(partition: number, task: TaskScope): Cursor
}

/** A task for each partition of `node`. Outside the last stage, what each task gives goes to every worker. */
export interface StagePlan {
  readonly purpose: 'shuffle' | 'sample' | 'count' | 'result'
  readonly node: RddNode
  /** By partition, once the stage has run. */
  results?: unknown[][]
}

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

/**
 * How a function begins to read its rows: all of them, a `part` of fixed size, by the language's `iterator` protocol or
 * with one `next()`. `batches` says that it has asked for them in groups.
 */
export type Reading = 'all' | 'part' | 'iterator' | 'next' | 'batches'

/** Stands on both sides of a function that is given a whole partition. */
export interface PartitionWatch {
  readonly input: Cursor
  /** Gives whether it wants to be told of single reads apart from those of an iterator. */
  reading(how: Reading): boolean
  returned(records: unknown): void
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
  /** Nothing for a derived variant, outside the inspection pass. */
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
