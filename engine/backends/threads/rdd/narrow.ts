// Operators that work within a partition, each a few lines over the one primitive.
import { requireFunction, requirePair } from './arguments.ts'
import {
  afterReading,
  andThen,
  type Awaitable,
  type Cursor,
  DeferredCursor,
  END,
  isThenable,
} from './cursor.ts'
import { IteratorCursor } from './iterator-cursor.ts'
import {
  type NodeShape,
  overPartitions,
  type PartitionStep,
  placed,
  type RddNode,
  type StagePlan,
} from './node.ts'
import { seededRandom } from '../../../datasets/keys/random.ts'
import { cursorOver, flatMapCursor, Rows } from './rows.ts'
import { ArrayCursor, FilterCursor, FlattenCursor, MapCursor, type RecordFunction } from './steps.ts'
import type { PartitionWatch } from './task-scope.ts'

/** An operator that calls the user's `f` on records. */
function calling(
  parent: RddNode,
  operator: string,
  f: RecordFunction,
  keepsKeys: boolean,
  step: (at: PartitionStep, f: RecordFunction) => Cursor,
): RddNode {
  requireFunction(operator, f)
  const partitioner = keepsKeys ? parent.partitioner : undefined
  return overPartitions(parent, operator, (at) => step(at, at.task.counted(at.node, f)), { partitioner })
}

export function map(parent: RddNode, f: RecordFunction): RddNode {
  return calling(parent, 'map', f, false, ({ input }, f) => new MapCursor(input, f))
}

export function filter(parent: RddNode, f: RecordFunction): RddNode {
  return calling(parent, 'filter', f, true, ({ input }, f) => new FilterCursor(input, f))
}

export function flatMap(parent: RddNode, f: RecordFunction): RddNode {
  return calling(parent, 'flatMap', f, false, ({ input, task, node }, f) =>
    flatMapCursor(input, f, task, (records) => recordsOf(records, node)),
  )
}

export function keyedBy(input: Cursor, f: RecordFunction): Cursor {
  const later = (key: PromiseLike<unknown>, record: unknown): unknown => key.then((key) => [key, record])
  return new MapCursor(input, (record) => {
    const key = f(record)
    return isThenable(key) ? later(key, record) : [key, record]
  })
}

export function keyBy(parent: RddNode, f: RecordFunction): RddNode {
  return calling(parent, 'keyBy', f, false, ({ input }, f) => keyedBy(input, f))
}

export function mapValues(parent: RddNode, f: RecordFunction): RddNode {
  const later = (key: unknown, value: PromiseLike<unknown>): unknown => value.then((value) => [key, value])
  return calling(parent, 'mapValues', f, true, ({ input, node }, f) => {
    return new MapCursor(input, (record) => {
      const pair = requirePair(record, node)
      const value = f(pair[1])
      return isThenable(value) ? later(pair[0], value) : [pair[0], value]
    })
  })
}

export function flatMapValues(parent: RddNode, f: RecordFunction): RddNode {
  return calling(parent, 'flatMapValues', f, true, ({ input, task, node }, f) => {
    // Values are read out before the next pair is read in, so one variable holds their key.
    let key: unknown
    const valuesOf = (record: unknown): unknown => {
      const pair = requirePair(record, node)
      key = pair[0]
      return f(pair[1])
    }
    const values = flatMapCursor(input, valuesOf, task, (records) => recordsOf(records, node))
    return new MapCursor(values, (value) => [key, value])
  })
}

export function sideOfPairs(parent: RddNode, operator: 'keys' | 'values'): RddNode {
  const side = operator === 'keys' ? 0 : 1
  return overPartitions(
    parent,
    operator,
    ({ input, node }) => new MapCursor(input, (pair) => requirePair(pair, node)[side]),
  )
}

function recordsOf(returned: unknown, node: RddNode): Cursor {
  try {
    return cursorOver(returned, node.operator)
  } catch (error) {
    throw placed(error, node)
  }
}

type PartitionFunction = (partition: number, rows: Rows<unknown>) => unknown

/** On the first pull, hands the partition's rows to `use`, and from then on reads what that gives. */
export function withRows(
  { input, partition, task, node }: PartitionStep,
  use: (rows: Rows<unknown>, watch?: PartitionWatch) => Awaitable<Cursor>,
): Cursor {
  const watch = task.watch(node, input)
  const output = new DeferredCursor(() => use(new Rows(watch?.input ?? input, task, watch), watch))
  return watch?.output(output, node.partitioner, partition) ?? output
}

export function onPartitions(
  parent: RddNode,
  operator: string,
  f: PartitionFunction,
  preserves: boolean,
): RddNode {
  const step = (at: PartitionStep): Cursor =>
    withRows(at, (rows, watch) =>
      andThen(at.task.counted(at.node, f)(at.partition, rows), (returned) => {
        const { task, node } = at
        task.landmark()
        watch?.returned(returned)
        const cursor = recordsOf(returned, node)
        if (cursor instanceof IteratorCursor) task.onCompletion(() => cursor.close())
        return cursor
      }),
    )
  return overPartitions(parent, operator, step, { partitioner: preserves ? parent.partitioner : undefined })
}

export function glom(parent: RddNode): RddNode {
  return overPartitions(parent, 'glom', (at) =>
    withRows(at, (rows) => andThen(rows.toArray(), (all) => new ArrayCursor([all]))),
  )
}

export function zipWithUniqueId(parent: RddNode): RddNode {
  return overPartitions(parent, 'zipWithUniqueId', ({ input, partition }) => {
    let position = 0
    return new MapCursor(input, (record) => [record, position++ * parent.partitions + partition])
  })
}

/** Gives one record for each partition: how many it has. */
export function countEach(parent: RddNode, operator: string, more?: NodeShape): RddNode {
  const step = ({ input }: PartitionStep): Cursor => {
    let count = 0
    return afterReading(input, { accept: () => count++ }, () => new ArrayCursor([count]))
  }
  return overPartitions(parent, operator, step, more)
}

export function zipWithIndex(parent: RddNode): RddNode {
  // No index depends on the size of the last partition, so Spark leaves it out of the count.
  const counting = countEach(parent, 'zipWithIndex', {
    detail: 'count records',
    partitions: parent.partitions - 1,
  })
  const counts: StagePlan = { purpose: 'count', node: counting }
  let starts: number[] | undefined
  const step = ({ input, partition }: PartitionStep): Cursor => {
    let total = 0
    starts ??= [0, ...(counts.results ?? []).map(([count]) => (total += count as number))]
    let index = starts[partition]
    return new MapCursor(input, (record) => [record, index++])
  }
  return overPartitions(parent, 'zipWithIndex', step, { needs: counting.partitions > 0 ? [counts] : [] })
}

export function sample(parent: RddNode, withReplacement: boolean, fraction: number, seed: number): RddNode {
  if (typeof withReplacement !== 'boolean' || !(fraction >= 0 && fraction <= (withReplacement ? 1e6 : 1))) {
    throw new RangeError(
      'sample takes (withReplacement, fraction, seed). Without replacement, the fraction is from 0 to 1.',
    )
  }
  const step = ({ input, partition }: PartitionStep): Cursor => {
    const random = seededRandom(seed, partition)
    if (!withReplacement) return new FilterCursor(input, () => random() < fraction)
    // A Poisson number of copies: those whose exponential gaps fit within the fraction.
    return new FlattenCursor(input, (record) => {
      let left = fraction
      return { pull: () => ((left += Math.log(1 - random())) > 0 ? record : END) }
    })
  }
  return overPartitions(parent, 'sample', step, { partitioner: parent.partitioner })
}
