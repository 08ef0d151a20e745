// Operators that bring each key's records together. Each skips its shuffle when they already are.
import { type Pair, requireFunction, requirePair } from './arguments.ts'
import { type Cursor, END } from './cursor.ts'
import { overPartitions, type PartitionStep, type RddNode } from './node.ts'
import { type Combiner, combineByKey, merging } from './shuffle/combine.ts'
import { afterExchange, type Exchange, exchange } from './shuffle/exchange.ts'
import {
  hashPartitioner,
  type Partitioner,
  partitionerFor,
  partitionOf,
  samePartitioner,
} from './shuffle/partitioner.ts'
import { ArrayCursor, FlattenCursor, MapCursor } from './steps.ts'

type Reducer = (a: unknown, b: unknown) => unknown

const NO_SHUFFLE = 'no shuffle: already partitioned'

function pairsOf({ input, node }: Pick<PartitionStep, 'input' | 'node'>): Cursor {
  return new MapCursor(input, (record) => requirePair(record, node))
}

function byKey(
  parent: RddNode,
  operator: string,
  to: Partitioner,
  records = pairsOf as (at: PartitionStep) => Cursor,
  detail = 'write',
): Exchange {
  const bucketOf = (pair: unknown): number => partitionOf(to, (pair as Pair)[0])
  return exchange(parent, operator, (at) => ({ records: records(at), bucketOf }), { detail, byKey: true })
}

export function partitionBy(parent: RddNode, count: number, hash?: Partitioner['hash']): RddNode {
  if (hash !== undefined) requireFunction('partitionBy', hash)
  const partitioner = hashPartitioner('partitionBy', count, hash)
  if (samePartitioner(parent.partitioner, partitioner)) {
    return overPartitions(parent, 'partitionBy', ({ input }) => input, { partitioner, detail: NO_SHUFFLE })
  }
  return afterExchange(byKey(parent, 'partitionBy', partitioner), { partitions: count, partitioner })
}

function combining(
  parent: RddNode,
  operator: string,
  count: number | undefined,
  mapSideCombine: boolean,
  combinerFor: (at: PartitionStep) => Combiner,
): RddNode {
  const partitioner = partitionerFor(operator, count, [parent])
  const combine = (at: PartitionStep): Cursor => combineByKey(pairsOf(at), combinerFor(at), at.task)
  if (samePartitioner(parent.partitioner, partitioner)) {
    return overPartitions(parent, operator, combine, { partitioner, detail: NO_SHUFFLE })
  }
  const shuffle = mapSideCombine
    ? byKey(parent, operator, partitioner, combine, 'combine, then write')
    : byKey(parent, operator, partitioner)
  return afterExchange(shuffle, { partitions: partitioner.partitions, partitioner }, (at) => {
    const combiner = combinerFor(at)
    return combineByKey(at.input, mapSideCombine ? merging(combiner) : combiner, at.task)
  })
}

export function reduceByKey(parent: RddNode, f: Reducer, count?: number): RddNode {
  requireFunction('reduceByKey', f)
  return combining(parent, 'reduceByKey', count, true, ({ task, node }) => {
    const reduce = task.counted(node, f)
    return { create: (value) => value, add: reduce, merge: reduce }
  })
}

/** Each key, or partition, starts from a copy of the zero, so that a function may change it in place. */
export function zeroMaker(zero: unknown): () => unknown {
  if (typeof zero === 'function') return zero as () => unknown
  return typeof zero === 'object' ? () => structuredClone(zero) : () => zero
}

export function aggregateByKey(
  parent: RddNode,
  zero: unknown,
  seqOp: Reducer,
  combOp: Reducer,
  count?: number,
): RddNode {
  requireFunction('aggregateByKey', seqOp)
  requireFunction('aggregateByKey', combOp)
  const makeZero = zeroMaker(zero)
  return combining(parent, 'aggregateByKey', count, true, ({ task, node }) => {
    const add = task.counted(node, seqOp)
    return { create: (value) => add(makeZero(), value), add, merge: task.counted(node, combOp) }
  })
}

const GROUPING: Combiner = {
  create: (value) => [value],
  add: (group, value) => ((group as unknown[]).push(value), group),
  merge(group, more) {
    for (const value of more as unknown[]) (group as unknown[]).push(value)
    return group
  },
}

/** As in Spark, nothing is combined before the shuffle: it would save no records. */
export function groupByKey(parent: RddNode, count?: number): RddNode {
  return combining(parent, 'groupByKey', count, false, () => GROUPING)
}

export function distinct(parent: RddNode, count = parent.partitions): RddNode {
  const keepFirst: Combiner = { create: () => null, add: () => null, merge: () => null }
  const unique = ({ input, task }: PartitionStep): Cursor =>
    combineByKey(new MapCursor(input, (record) => [record, null]), keepFirst, task)
  const keys = (pairs: Cursor): Cursor => new MapCursor(pairs, (pair) => (pair as Pair)[0])
  const { partitioner } = parent
  if (partitioner && count === parent.partitions) {
    return overPartitions(parent, 'distinct', (at) => keys(unique(at)), { partitioner, detail: NO_SHUFFLE })
  }
  const shuffle = byKey(parent, 'distinct', hashPartitioner('distinct', count), unique, 'combine, then write')
  return afterExchange(shuffle, { partitions: count }, ({ input, task }) =>
    keys(combineByKey(input, keepFirst, task)),
  )
}

type Sides = [left: unknown[], right: unknown[]]

const COGROUPING: Combiner = {
  create: (tagged) => COGROUPING.add([[], []], tagged),
  add(sides, tagged) {
    const [side, value] = tagged as [0 | 1, unknown]
    ;(sides as Sides)[side].push(value)
    return sides
  },
  merge: (sides, more) => (sides as Sides).map((group, side) => GROUPING.merge(group, (more as Sides)[side])),
}

function everyMatch(grouped: unknown): Cursor {
  const [key, [left, right]] = grouped as [unknown, Sides]
  let next = 0
  const pull = (): unknown =>
    next === left.length * right.length
      ? END
      : [key, [left[Math.floor(next / right.length)], right[next++ % right.length]]]
  return { pull }
}

export function join(left: RddNode, right: RddNode, count?: number): RddNode {
  const inputs = [left, right]
  const partitioner = partitionerFor('join', count, inputs)
  const shuffles = inputs.map((input) =>
    samePartitioner(input.partitioner, partitioner) ? undefined : byKey(input, 'join', partitioner),
  )
  const node: RddNode = {
    operator: 'join',
    detail: shuffles.some(Boolean) ? 'read' : NO_SHUFFLE,
    partitions: partitioner.partitions,
    partitioner,
    parents: inputs.filter((_, side) => !shuffles[side]),
    needs: shuffles.flatMap((shuffle) => shuffle?.stage ?? []),
    site: new Error(),
    compute(partition, task) {
      const tagged = new FlattenCursor(new ArrayCursor([0, 1]), (index) => {
        const side = index as number
        const pairs =
          shuffles[side]?.read(partition, task) ??
          pairsOf({ input: task.open(inputs[side], partition, node), node })
        return new MapCursor(pairs, (pair) => [(pair as Pair)[0], [side, (pair as Pair)[1]]])
      })
      return new FlattenCursor(combineByKey(tagged, COGROUPING, task), everyMatch)
    },
  }
  return node
}
