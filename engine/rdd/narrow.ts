// Operators that work within a partition, each a few lines over the one primitive.
import { andThen, type Cursor, DeferredCursor } from './cursor.ts'
import { IteratorCursor } from './iterator-cursor.ts'
import { overPartitions, type PartitionStep, requireFunction, type RddNode } from './node.ts'
import { cursorOver, flatMapCursor, Rows } from './rows.ts'
import { ArrayCursor, FilterCursor, MapCursor, type RecordFunction } from './steps.ts'

export function map(parent: RddNode, f: RecordFunction): RddNode {
  requireFunction('map', f)
  return overPartitions(parent, 'map', ({ input, task, node }) => new MapCursor(input, task.counted(node, f)))
}

export function filter(parent: RddNode, f: RecordFunction): RddNode {
  requireFunction('filter', f)
  return overPartitions(
    parent,
    'filter',
    ({ input, task, node }) => new FilterCursor(input, task.counted(node, f)),
  )
}

export function flatMap(parent: RddNode, f: RecordFunction): RddNode {
  requireFunction('flatMap', f)
  return overPartitions(parent, 'flatMap', ({ input, task, node }) =>
    flatMapCursor(input, task.counted(node, f), 'flatMap', task),
  )
}

type PartitionFunction = (partition: number, rows: Rows<unknown>) => unknown

function callOnPartition({ input, partition, task, node }: PartitionStep, f: PartitionFunction): Cursor {
  return new DeferredCursor(() =>
    andThen(task.counted(node, f)(partition, new Rows(input, task)), (records) => {
      task.landmark()
      let cursor: Cursor
      try {
        cursor = cursorOver(records, node.operator)
      } catch (error) {
        // The function has returned by now, so only the operator's own line can place this.
        throw Object.assign(error as Error, { stack: node.site.stack })
      }
      if (cursor instanceof IteratorCursor) task.onCompletion(() => cursor.close())
      return cursor
    }),
  )
}

export function mapPartitions(parent: RddNode, f: (rows: Rows<unknown>) => unknown): RddNode {
  requireFunction('mapPartitions', f)
  return overPartitions(parent, 'mapPartitions', (at) => callOnPartition(at, (_, rows) => f(rows)))
}

export function mapPartitionsWithIndex(parent: RddNode, f: PartitionFunction): RddNode {
  requireFunction('mapPartitionsWithIndex', f)
  return overPartitions(parent, 'mapPartitionsWithIndex', (at) => callOnPartition(at, f))
}

export function glom(parent: RddNode): RddNode {
  return overPartitions(
    parent,
    'glom',
    ({ input, task }) =>
      new DeferredCursor(() => andThen(new Rows(input, task).toArray(), (all) => new ArrayCursor([all]))),
  )
}
