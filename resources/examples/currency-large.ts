// 300,000 prices are converted to euros at 0.92, with nothing to set up.
// See mapPartitions gain little or nothing over map, and how the same sum in SQL does beside them.
import { seeded } from './seeded.ts'

type Sale = { id: number; usd: number }

export const compare = ['map', 'mapPartitions', 'builtin']
export const partitions = 8

export function* data(): Iterable<Sale> {
  const below = seeded(1)
  for (let id = 1; id <= 300_000; id++) yield { id, usd: (1 + below(200_000)) / 100 }
}

export function transform({ id, usd }: Sale): { id: number; eur: number } {
  return { id, eur: Math.round(usd * 0.92 * 100) / 100 }
}

// The same steps in the same order as `transform`, so that both round alike.
export const sql = 'SELECT id, round(usd * 0.92 * 100) / 100 AS eur FROM input'
