import type { Pair } from '../arguments.ts'
import { afterReading, type Cursor } from '../cursor.ts'
import { blocksByBucket, type BlockWriter, type Source, type TaskScope } from '../task-scope.ts'
import { type Entry, EntrySource } from './held-records.ts'
import { SizeTracker } from './size-tracker.ts'

export type KeyOrder = (a: unknown, b: unknown) => number

/** Merges sorted runs. Of equal keys the earlier run's comes first, which keeps the sort stable. */
function mergeRuns(runs: Source[], order: KeyOrder): () => Entry | undefined {
  // The next entry of each run, greatest first.
  const heads: (Entry & { run: number })[] = []
  const advance = (run: number): void => {
    const pair = runs[run].pull()
    if (typeof pair === 'symbol') return
    const [key, value] = pair as Pair
    let [low, high] = [0, heads.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((order(heads[middle].key, key) || heads[middle].run - run) > 0) low = middle + 1
      else high = middle
    }
    heads.splice(low, 0, { key, value, origin: runs[run].origin(), run })
  }
  runs.forEach((_, run) => advance(run))
  return () => {
    const least = heads.pop()
    if (least) advance(least.run)
    return least
  }
}

/** A stable sort of pairs by key. Past the budget it writes sorted runs to disk, and merges them. */
export function sortByKey(pairs: Cursor, order: KeyOrder, task: TaskScope): Cursor {
  const size = new SizeTracker(task.spillBudgetBytes)
  const byKey = (a: Entry, b: Entry): number => order(a.key, b.key)
  let entries: Entry[] = []
  let spills: BlockWriter | undefined
  let runs = 0
  const spill = (): BlockWriter => {
    task.landmark()
    spills ??= task.writeBlocks('spill')
    for (const { key, value, origin } of entries.sort(byKey)) spills.write(runs, [key, value], origin)
    runs++
    entries = []
    return spills
  }
  const accept = (pair: unknown): void => {
    const entry = { key: (pair as Pair)[0], value: (pair as Pair)[1], origin: task.origin() }
    entries.push(entry)
    if (size.isOver(entries, entry)) spill()
  }
  return afterReading(pairs, { accept }, () => {
    if (!spills) return task.follow(EntrySource.over(entries.sort(byKey)))
    const sources = [...blocksByBucket([spill().finish()]).values()].map((blocks) =>
      task.readBlocks(blocks, 'spill'),
    )
    return task.follow(new EntrySource(mergeRuns(sources, order)))
  })
}
