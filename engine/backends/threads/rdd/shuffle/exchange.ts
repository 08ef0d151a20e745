// The two halves of a shuffle: a stage that writes each record to a numbered bucket, and tasks that read one.
import { afterReading, type Cursor } from '../cursor.ts'
import {
  type NodeShape,
  overPartitions,
  type PartitionStep,
  placed,
  type RddNode,
  type StagePlan,
} from '../node.ts'
import { ArrayCursor } from '../steps.ts'
import { type Block, type BlockFile, blocksByBucket, type TaskScope } from '../task-scope.ts'

export interface MapSide {
  /** The records to write, which is where a map-side combine happens. */
  records: Cursor
  bucketOf(record: unknown): number
}

export interface Exchange {
  readonly stage: StagePlan
  /** The records of one bucket, by the partition that wrote them and then in the order written. */
  read(bucket: number, task: TaskScope): Cursor
}

export function exchange(
  parent: RddNode,
  operator: string,
  mapSide: (at: PartitionStep) => MapSide,
  { byKey = false, ...more }: NodeShape & { byKey?: boolean } = {},
): Exchange {
  const write = (at: PartitionStep): Cursor => {
    const { task, node } = at
    const { records, bucketOf } = mapSide(at)
    const writer = task.writeBlocks('shuffle')
    const accept = (record: unknown): void => {
      try {
        writer.write(bucketOf(record), record, task.origin())
      } catch (error) {
        throw placed(error, node)
      }
    }
    return afterReading(records, { accept }, () => new ArrayCursor([writer.finish()]))
  }
  const stage: StagePlan = {
    purpose: 'shuffle',
    node: overPartitions(parent, operator, write, { detail: 'write', ...more }),
  }
  let buckets: Map<number, Block[]> | undefined
  return {
    stage,
    read(bucket, task) {
      buckets ??= blocksByBucket((stage.results ?? []).map(([file]) => file as BlockFile))
      const records = task.follow(task.readBlocks(buckets.get(bucket) ?? [], 'shuffle'))
      return byKey ? task.placedByKey(records) : records
    },
  }
}

/** The node that starts the stage after a shuffle. */
export function afterExchange(
  shuffle: Exchange,
  shape: Pick<RddNode, 'partitions' | 'partitioner' | 'detail'>,
  step: (at: PartitionStep) => Cursor = ({ input }) => input,
): RddNode {
  const { operator, site } = shuffle.stage.node
  const node: RddNode = {
    operator,
    site,
    parents: [],
    needs: [shuffle.stage],
    detail: 'read',
    ...shape,
    compute: (partition, task) => step({ input: shuffle.read(partition, task), partition, task, node }),
  }
  return node
}
