/** Ranks from 1 to `keys`, by Hörmann and Derflinger's rejection-inversion: exact, and with no table. */
export function zipfSampler(keys: number, skew: number, random: () => number): () => number {
  const power = 1 - skew
  const area = (x: number): number => (power ? Math.expm1(power * Math.log(x)) / power : Math.log(x))
  const inverse = (y: number): number => Math.exp(power ? Math.log1p(Math.max(-1, power * y)) / power : y)
  const low = area(1.5) - 1
  const span = area(keys + 0.5) - low
  return () => {
    for (;;) {
      const y = low + random() * span
      const rank = Math.min(keys, Math.max(1, Math.round(inverse(y))))
      if (y >= area(rank + 0.5) - rank ** -skew) return rank
    }
  }
}
