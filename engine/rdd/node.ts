// The graph behind the `Rdd` that users hold. Every worker builds the same one from the job's own code.
import type { Cursor } from './cursor.ts'

/** A cursor at the head of a task's pipeline. */
export interface Source extends Cursor {
  /** How many records it will give. */
  readonly size: number
  readonly ended: boolean
  /** The input position of the record that it gave last. */
  origin(): number
  /** That record, while it is still being worked on. */
  current(): { record: unknown } | undefined
}

/** What operators need from the task that runs them. */
export interface TaskScope {
  readonly partition: number
  /** Opens a partition of a node. Operators come through here, so that a probe can count each edge. */
  open(node: RddNode, partition: number): Cursor
  /** The user's function itself, or in the inspection pass a wrapper that counts its calls. */
  counted<F extends (...values: never[]) => unknown>(node: RddNode, f: F): F
  /** Reads a partition of the dataset. */
  readDataset(partition: number): Cursor
  /** Runs when the task ends, however it ends: last added, first run. */
  onCompletion(hook: () => unknown): void
  /** Tells the heap probe that memory may be at a peak here. */
  landmark(): void
}

export interface RddNode {
  readonly operator: string
  readonly partitions: number
  /** Read within the same task. */
  readonly parents: readonly RddNode[]
  /** Its stack names the line of the job that added this operator. */
  readonly site: Error
  compute(partition: number, task: TaskScope): Cursor
}

export function datasetNode(partitions: number): RddNode {
  return {
    operator: 'input',
    partitions,
    parents: [],
    site: new Error(),
    compute: (partition, task) => task.readDataset(partition),
  }
}

export interface PartitionStep {
  input: Cursor
  partition: number
  task: TaskScope
  node: RddNode
}

/** The one primitive: a lazy function from a partition's cursor to another. */
export function overPartitions(
  parent: RddNode,
  operator: string,
  step: (at: PartitionStep) => Cursor,
): RddNode {
  const node: RddNode = {
    operator,
    partitions: parent.partitions,
    parents: [parent],
    site: new Error(),
    compute: (partition, task) => step({ input: task.open(parent, partition), partition, task, node }),
  }
  return node
}

export function requireFunction(operator: string, f: unknown): void {
  if (typeof f !== 'function') throw new TypeError(`${operator} needs a function, but was given ${typeof f}.`)
}
