import { requirePartitions } from '../arguments.ts'
import type { Partitioner, RddNode } from '../task-scope.ts'
import { jvmHash } from '../../../../datasets/keys/keys.ts'

export type { Partitioner }

export function hashPartitioner(
  operator: string,
  count: unknown,
  hash: Partitioner['hash'] = jvmHash,
): Partitioner {
  return { partitions: requirePartitions(operator, count), hash }
}

export function samePartitioner(a: Partitioner | undefined, b: Partitioner | undefined): boolean {
  return a !== undefined && a.partitions === b?.partitions && a.hash === b.hash
}

export function partitionOf({ partitions, hash }: Partitioner, key: unknown): number {
  const hashed = hash(key)
  if (!Number.isInteger(hashed))
    throw new TypeError('A partition function must return a whole number, at once.')
  const rest = (hashed as number) % partitions
  return rest < 0 ? rest + partitions : Math.abs(rest)
}

/** The count that was asked for, or else Scala's default: an input's own partitioner, unless it is far too small. */
export function partitionerFor(operator: string, count: unknown, inputs: RddNode[]): Partitioner {
  if (count !== undefined) return hashPartitioner(operator, count)
  const most = Math.max(...inputs.map(({ partitions }) => partitions))
  const [largest] = inputs
    .flatMap(({ partitioner }) => partitioner ?? [])
    .sort((a, b) => b.partitions - a.partitions)
  return largest && most < 10 * largest.partitions ? largest : hashPartitioner(operator, most)
}
