// Checks on what a job hands to an operator, which its types cannot be trusted to have made.
import { inspect } from 'node:util'
import { kindOf } from '../../../model/errors.ts'
import { LIMITS } from '../../../model/request-limits.ts'
import { placed, type RddNode } from './node.ts'

export type Pair = [key: unknown, value: unknown]

export function requireFunction(operator: string, f: unknown): void {
  if (typeof f !== 'function')
    throw new TypeError(`${operator} needs a function, but was given ${kindOf(f)}.`)
}

export function requirePartitions(operator: string, count: unknown): number {
  if (typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= LIMITS.partitions)
    return count
  const most = LIMITS.partitions.toLocaleString('en-US')
  throw new RangeError(
    `${operator} needs a number of partitions from 1 to ${most}, but was given ${inspect(count)}.`,
  )
}

export function requirePair(record: unknown, node: RddNode): Pair {
  if (Array.isArray(record) && record.length === 2) return record as Pair
  const advice = 'Make pairs first, with keyBy or map.'
  throw placed(
    new TypeError(`${node.operator} needs [key, value] pairs, but got ${kindOf(record)}. ${advice}`),
    node,
  )
}
