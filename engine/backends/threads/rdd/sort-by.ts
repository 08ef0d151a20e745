import { type Pair, requireFunction, requirePartitions } from './arguments.ts'
import { afterReading, type Cursor } from './cursor.ts'
import { keyedBy } from './narrow.ts'
import { overPartitions, type PartitionStep, placed, type RddNode, type StagePlan } from './node.ts'
import { seededRandom } from '../../../datasets/keys/random.ts'
import { afterExchange, exchange } from './shuffle/exchange.ts'
import { compareKeys } from '../../../datasets/keys/keys.ts'
import { type KeyOrder, sortByKey } from './shuffle/sort.ts'
import { ArrayCursor, MapCursor, type RecordFunction } from './steps.ts'

interface KeySample {
  keys: unknown[]
  records: number
}

/** Spark's 20 for each output partition, three times over in case the inputs are uneven. */
const SAMPLES_PER_PARTITION = 60

function reservoir(pairs: Cursor, size: number, partition: number): Cursor {
  const random = seededRandom(0, partition)
  const sample: KeySample = { keys: [], records: 0 }
  const accept = (pair: unknown): void => {
    const slot = sample.records < size ? sample.records : Math.floor(random() * (sample.records + 1))
    if (slot < size) sample.keys[slot] = (pair as Pair)[0]
    sample.records++
  }
  return afterReading(pairs, { accept }, () => new ArrayCursor([sample]))
}

/** Up to `partitions - 1` rising keys, with about equally many records between them. */
function rangeBounds(samples: KeySample[], partitions: number, order: KeyOrder): unknown[] {
  const weighted = samples.flatMap(({ keys, records }) =>
    keys.map((key) => ({ key, weight: records / keys.length })),
  )
  const share = samples.reduce((total, { records }) => total + records, 0) / partitions
  const bounds: unknown[] = []
  let below = 0
  for (const { key, weight } of weighted.sort((a, b) => order(a.key, b.key))) {
    below += weight
    if (bounds.length === partitions - 1) break
    if (below >= share * (bounds.length + 1) && (bounds.length === 0 || order(key, bounds.at(-1)) > 0))
      bounds.push(key)
  }
  return bounds
}

/** A key equal to a bound goes to the lower range. */
function rangeOf(bounds: unknown[], key: unknown, order: KeyOrder): number {
  let [low, high] = [0, bounds.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (order(key, bounds[middle]) > 0) low = middle + 1
    else high = middle
  }
  return low
}

export function sortBy(
  parent: RddNode,
  f: RecordFunction,
  ascending = true,
  count = parent.partitions,
): RddNode {
  requireFunction('sortBy', f)
  requirePartitions('sortBy', count)
  const keyed = ({ input, task, node }: PartitionStep): Cursor => keyedBy(input, task.counted(node, f))
  const size = Math.ceil((SAMPLES_PER_PARTITION * count) / parent.partitions)
  const sampling = overPartitions(parent, 'sortBy', (at) => reservoir(keyed(at), size, at.partition), {
    detail: 'sample keys',
  })
  const samples: StagePlan = { purpose: 'sample', node: sampling }
  const rising: KeyOrder = (a, b) => {
    try {
      return compareKeys(a, b)
    } catch (error) {
      throw placed(error, sampling)
    }
  }
  let found: unknown[] | undefined
  const shuffle = exchange(
    parent,
    'sortBy',
    (at) => {
      const bounds = (found ??= rangeBounds((samples.results ?? []).flat() as KeySample[], count, rising))
      const bucketOf = (pair: unknown): number => {
        const range = rangeOf(bounds, (pair as Pair)[0], rising)
        return ascending ? range : bounds.length - range
      }
      return { records: keyed(at), bucketOf }
    },
    { needs: count > 1 ? [samples] : [], byKey: true },
  )
  const order: KeyOrder = ascending ? rising : (a, b) => rising(b, a)
  return afterExchange(
    shuffle,
    { partitions: count, detail: 'read, then sort' },
    ({ input, task }) => new MapCursor(sortByKey(input, order, task), (pair) => (pair as Pair)[1]),
  )
}
