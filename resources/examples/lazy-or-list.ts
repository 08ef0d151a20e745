// Each of 100,000 readings grows into 64 features, under a heap limit of 16 MB.
// See the lazy iterator stay flat, while the variant that builds a list passes the limit and fails.
import { seeded } from './seeded.ts'

type Reading = { id: number; value: number }

export const compare = ['mapPartitions', 'mapPartitions-list']
export const heapLimitMb = 16
// A list holds 50,000 × 64 × 8 bytes, over 24 MB. With 8 partitions it would fit.
export const partitions = 2

export function* data(): Iterable<Reading> {
  const below = seeded(1)
  for (let id = 1; id <= 100_000; id++) yield { id, value: below(1_000) / 1_000 }
}

export function transform({ id, value }: Reading): { id: number; features: number[] } {
  const features = new Array<number>(64)
  for (let k = 0; k < features.length; k++) features[k] = Math.abs(value - k / 64)
  return { id, features }
}
