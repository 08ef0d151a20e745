// The graph behind the `Rdd` that users hold. Every worker builds the same one from the job's own code.
import type { Cursor } from './cursor.ts'
import type { RddNode, StagePlan, TaskScope } from './task-scope.ts'

export type { RddNode, StagePlan }

export interface PartitionStep {
  input: Cursor
  partition: number
  task: TaskScope
  node: RddNode
}

export type NodeShape = Partial<Pick<RddNode, 'partitions' | 'partitioner' | 'needs' | 'detail'>>

/** The one primitive: a lazy function from a partition's cursor to another. */
export function overPartitions(
  parent: RddNode,
  operator: string,
  step: (at: PartitionStep) => Cursor,
  more: NodeShape = {},
): RddNode {
  const node: RddNode = {
    operator,
    partitions: parent.partitions,
    parents: [parent],
    site: new Error(),
    compute: (partition, task) => step({ input: task.open(parent, partition, node), partition, task, node }),
    ...more,
  }
  return node
}

/** An error that the engine finds after the user's function has returned is placed on the operator's line. */
export function placed(error: unknown, node: RddNode): Error {
  return Object.assign(error as Error, { stack: node.site.stack })
}

/** Where slice `index` of `length` items starts, as Scala's `parallelize` cuts them. */
export function sliceStart(index: number, length: number, slices: number): number {
  return Math.floor((index * length) / slices)
}
