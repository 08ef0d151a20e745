// Three prices are converted to euros at 0.92, with nothing to set up.
// See map, mapPartitions and plain SQL all give 1104, 27.55 and 82.34.
type Sale = { item: string; usd: number }

export const compare = ['map', 'mapPartitions', 'builtin']
export const partitions = 2

export const data: Sale[] = [
  { item: 'Laptop', usd: 1200.0 },
  { item: 'Mouse', usd: 29.95 },
  { item: 'Keyboard', usd: 89.5 },
]

export function transform({ item, usd }: Sale): { item: string; eur: number } {
  return { item, eur: Math.round(usd * 0.92 * 100) / 100 }
}

export const sql = 'SELECT item, round(usd * 0.92 * 100) / 100 AS eur FROM input'
