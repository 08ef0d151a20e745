// Operators that decide which records make up a partition, without looking at them.
import { kindOf } from '../../../model/errors.ts'
import { requirePartitions } from './arguments.ts'
import { type RddNode, sliceStart } from './node.ts'
import { sparkFirstDraw } from '../../../datasets/keys/random.ts'
import { afterExchange, exchange } from './shuffle/exchange.ts'
import { samePartitioner } from './shuffle/partitioner.ts'
import { ArrayCursor, FlattenCursor } from './steps.ts'

export function datasetNode(partitions: number): RddNode {
  const compute: RddNode['compute'] = (partition, task) => task.readDataset(partition)
  return { operator: 'input', partitions, parents: [], site: new Error(), compute }
}

export function parallelize(values: Iterable<unknown>, count: number): RddNode {
  if (typeof values?.[Symbol.iterator] !== 'function') {
    throw new TypeError(`parallelize needs an array, but was given ${kindOf(values)}.`)
  }
  const records = [...values]
  const start = (slice: number): number => sliceStart(slice, records.length, count)
  return {
    operator: 'parallelize',
    partitions: requirePartitions('parallelize', count),
    parents: [],
    site: new Error(),
    compute: (partition, task) => task.readArray(records, start(partition), start(partition + 1)),
  }
}

type Part = [node: RddNode, partition: number]

/** A node whose every partition is some partitions of its parents, one after another. */
function stitched(shape: Omit<RddNode, 'site' | 'compute'>, partsOf: (partition: number) => Part[]): RddNode {
  const node: RddNode = {
    ...shape,
    site: new Error(),
    compute: (partition, task) =>
      new FlattenCursor(new ArrayCursor(partsOf(partition)), (part) => task.open(...(part as Part), node)),
  }
  return node
}

export function coalesce(parent: RddNode, count: number): RddNode {
  const partitions = Math.min(requirePartitions('coalesce', count), parent.partitions)
  const start = (slice: number): number => sliceStart(slice, parent.partitions, partitions)
  return stitched({ operator: 'coalesce', partitions, parents: [parent] }, (partition) =>
    Array.from({ length: start(partition + 1) - start(partition) }, (_, i) => [parent, start(partition) + i]),
  )
}

export function union(left: RddNode, right: RddNode): RddNode {
  const { partitions, partitioner } = left
  const both = { operator: 'union', parents: [left, right] }
  if (samePartitioner(partitioner, right.partitioner)) {
    return stitched({ ...both, partitions, partitioner }, (partition) =>
      both.parents.map((side) => [side, partition]),
    )
  }
  return stitched({ ...both, partitions: partitions + right.partitions }, (partition) => [
    partition < partitions ? [left, partition] : [right, partition - partitions],
  ])
}

/** Deals each partition's records out in turn, from the place where Spark would start. */
export function repartition(parent: RddNode, count: number): RddNode {
  requirePartitions('repartition', count)
  const shuffle = exchange(parent, 'repartition', ({ input, partition }) => {
    let position = sparkFirstDraw(partition, count)
    return { records: input, bucketOf: () => ++position % count }
  })
  return afterExchange(shuffle, { partitions: count })
}
