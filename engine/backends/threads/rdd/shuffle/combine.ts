import type { Pair } from '../arguments.ts'
import { afterReading, type Cursor, DISCARD, isThenable } from '../cursor.ts'
import { ArrayCursor, FlattenCursor, MapCursor } from '../steps.ts'
import { type Block, blocksByBucket, type BlockWriter, type TaskScope } from '../task-scope.ts'
import { type Entry, EntrySource } from './held-records.ts'
import { jvmHash, KeyMap } from '../../../../datasets/keys/keys.ts'
import { finalise, mixIn } from '../../../../datasets/keys/murmur.ts'
import { SizeTracker } from './size-tracker.ts'

/** How a key's values become one. Each function may be async. */
export interface Combiner {
  create(value: unknown): unknown
  add(combined: unknown, value: unknown): unknown
  merge(combined: unknown, other: unknown): unknown
}

const SPILL_BUCKETS = 16
/** Splitting again cannot help when what is too large is one key. */
const DEEPEST_SPILL = 3

/** The combiner for values that are already partly combined. */
export function merging({ merge }: Combiner): Combiner {
  return { create: (combined) => combined, add: merge, merge }
}

/**
 * A hash table that empties itself to disk when it passes its budget. It writes its entries into buckets by
 * key, so each bucket can then be combined alone, and is split again if it is still too large.
 */
class CombineTable {
  private byKey = new KeyMap<Entry>()
  private entries: Entry[] = []
  private spills: BlockWriter | undefined
  private readonly size: SizeTracker
  private readonly combiner: Combiner
  private readonly task: TaskScope
  private readonly depth: number

  constructor(combiner: Combiner, task: TaskScope, depth: number) {
    this.combiner = combiner
    this.task = task
    this.depth = depth
    this.size = new SizeTracker(depth < DEEPEST_SPILL ? task.spillBudgetBytes : Infinity)
  }

  insert(pair: Pair): unknown {
    let entry = this.byKey.get(pair[0])
    const value = entry ? this.combiner.add(entry.value, pair[1]) : this.combiner.create(pair[1])
    if (!entry) {
      entry = { key: pair[0], value: undefined, origin: this.task.origin() }
      this.byKey.set(entry.key, entry)
      this.entries.push(entry)
    }
    return isThenable(value) ? this.storeLater(entry, value) : this.store(entry, value)
  }

  private storeLater(entry: Entry, value: PromiseLike<unknown>): unknown {
    return value.then((settled) => this.store(entry, settled))
  }

  private store(entry: Entry, value: unknown): void {
    entry.value = value
    if (this.size.isOver(this.entries, entry) && this.entries.length > 1) this.spill()
  }

  private spill(): BlockWriter {
    this.task.landmark()
    const spills = (this.spills ??= this.task.writeBlocks('spill'))
    for (const { key, value, origin } of this.entries) {
      // These keys all have the same hash modulo the partition count, so it is scrambled first.
      spills.write((finalise(mixIn(this.depth, jvmHash(key)), 0) >>> 0) % SPILL_BUCKETS, [key, value], origin)
    }
    this.byKey = new KeyMap()
    this.entries = []
    return spills
  }

  finish(): Cursor {
    const { task } = this
    if (!this.spills) {
      this.byKey = new KeyMap()
      return task.follow(EntrySource.over(this.entries))
    }
    const buckets = [...blocksByBucket([this.spill().finish()]).values()]
    return new FlattenCursor(new ArrayCursor(buckets), (blocks) => {
      const input = task.follow(task.readBlocks(blocks as Block[], 'spill'))
      return combineByKey(input, merging(this.combiner), task, this.depth + 1)
    })
  }
}

/** One pair for each key of `pairs`. A key's values are combined in the order they came. */
export function combineByKey(pairs: Cursor, combiner: Combiner, task: TaskScope, depth = 0): Cursor {
  const table = new CombineTable(combiner, task, depth)
  return afterReading(new MapCursor(pairs, (pair) => table.insert(pair as Pair)), DISCARD, () =>
    table.finish(),
  )
}
