// An action here describes how a variant ends. It runs when the variant has returned it, never before.
import { requireFunction } from './arguments.ts'
import { zeroMaker } from './by-key.ts'
import { afterReading, andThen, type Cursor, DISCARD, isThenable } from './cursor.ts'
import { countEach, withRows } from './narrow.ts'
import { overPartitions, type PartitionStep, placed, type RddNode } from './node.ts'
import type { Rows } from './rows.ts'
import { ArrayCursor, MapCursor, type RecordFunction, TakeCursor } from './steps.ts'
import type { TaskScope } from './task-scope.ts'

type Reducer = (a: unknown, b: unknown) => unknown

export interface Ending {
  /** The last stage. */
  node: RddNode
  /** Turns what the tasks gave, in partition order, into the output. Without it, what they give is the output. */
  merge?(given: unknown[], task: TaskScope): Cursor
  /** Partitions are read only until this many records are in. `wanted` is how many are still missing. */
  limit?: { records: number; wanted: number }
}

let made: Ending[] = []

/** The actions that were called since the last time of asking. */
export function takeActionsMade(): Ending[] {
  const all = made
  made = []
  return all
}

export class Action {
  readonly ending: Ending

  constructor(ending: Ending) {
    this.ending = ending
    made.push(ending)
  }

  [Symbol.toPrimitive](): never {
    return notAValue()
  }

  [Symbol.iterator](): never {
    return notAValue()
  }
}

export function notAValue(): never {
  throw new TypeError(
    'An action runs after the variant has returned, so its result cannot be used inside it. Return one final action, or an RDD.',
  )
}

const NOTHING = Symbol('nothing')

/** Gives the one folded value, or no record when there was neither a zero nor any input. */
function fold(input: Cursor, zero: unknown, f: Reducer): Cursor {
  let total = zero
  const keep = (value: unknown): void => void (total = value)
  const add = (record: unknown): unknown => {
    const value = total === NOTHING ? record : f(total, record)
    return isThenable(value) ? value.then(keep) : keep(value)
  }
  return afterReading(
    new MapCursor(input, add),
    DISCARD,
    () => new ArrayCursor(total === NOTHING ? [] : [total]),
  )
}

export function collect(parent: RddNode): Action {
  return new Action({ node: overPartitions(parent, 'collect', ({ input }) => input) })
}

export function count(parent: RddNode): Action {
  const merge = (counts: unknown[]): Cursor =>
    new ArrayCursor([(counts as number[]).reduce((a, b) => a + b, 0)])
  return new Action({ node: countEach(parent, 'count'), merge })
}

export function take(parent: RddNode, records: number): Action {
  if (!Number.isInteger(records) || records < 0)
    throw new RangeError('take needs a whole number of records, 0 or more.')
  const limit = { records, wanted: records }
  const node = overPartitions(parent, 'take', ({ input }) => new TakeCursor(input, limit.wanted))
  return new Action({ node, limit, merge: (given) => new ArrayCursor(given.slice(0, records)) })
}

export function reduce(parent: RddNode, f: Reducer): Action {
  requireFunction('reduce', f)
  const node = overPartitions(parent, 'reduce', ({ input, task, node }) =>
    fold(input, NOTHING, task.counted(node, f)),
  )
  const merge = (given: unknown[], task: TaskScope): Cursor => {
    if (given.length === 0)
      throw placed(new Error('reduce needs at least one record. Use aggregate, which has a zero.'), node)
    return fold(new ArrayCursor(given), NOTHING, task.counted(node, f))
  }
  return new Action({ node, merge })
}

export function aggregate(parent: RddNode, zero: unknown, seqOp: Reducer, combOp: Reducer): Action {
  requireFunction('aggregate', seqOp)
  requireFunction('aggregate', combOp)
  const makeZero = zeroMaker(zero)
  const node = overPartitions(parent, 'aggregate', ({ input, task, node }) =>
    fold(input, makeZero(), task.counted(node, seqOp)),
  )
  return new Action({
    node,
    merge: (given, task) => fold(new ArrayCursor(given), makeZero(), task.counted(node, combOp)),
  })
}

const NO_RECORDS = (): Cursor => new ArrayCursor([])

export function foreach(parent: RddNode, f: RecordFunction): Action {
  requireFunction('foreach', f)
  const step = ({ input, task, node }: PartitionStep): Cursor =>
    afterReading(new MapCursor(task.arriving(input), task.counted(node, f)), DISCARD, NO_RECORDS)
  return new Action({ node: overPartitions(parent, 'foreach', step) })
}

export function foreachPartition(parent: RddNode, f: (rows: Rows<unknown>) => unknown): Action {
  requireFunction('foreachPartition', f)
  const step = (at: PartitionStep): Cursor =>
    withRows({ ...at, input: at.task.arriving(at.input) }, (rows) =>
      andThen(at.task.counted(at.node, f)(rows), NO_RECORDS),
    )
  return new Action({ node: overPartitions(parent, 'foreachPartition', step) })
}
