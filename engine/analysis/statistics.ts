export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length
}

/** Never below 0. `Math.max(...values)` overflows the stack on a long list. */
export function highest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0)
}

/** Interpolated between the two nearest values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const at = share * (sorted.length - 1)
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]]
  return below + (above - below) * (at - Math.floor(at))
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5)
}

export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values)
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1))
}

const T_975 = [12.706, 4.303, 3.182, 2.776, 2.571]

/** The 97.5% point of Student's t: tabled to 5 degrees of freedom, then by Fisher's expansion. */
export function studentT975(degrees: number): number {
  return T_975[degrees - 1] ?? 1.96 + 2.3723 / degrees + 2.8225 / degrees ** 2 + 2.556 / degrees ** 3
}

export interface Interval {
  centre: number
  halfWidth: number
}

/**
 * A 95% interval for the 20% trimmed mean (with Yuen's standard error), so that a pass which the machine
 * interrupted neither moves nor widens it. With fewer than five values it is the plain t interval.
 */
export function trimmedInterval(values: readonly number[]): Interval {
  const sorted = values.toSorted((a, b) => a - b)
  const { length } = sorted
  const cut = Math.floor(length / 5)
  const kept = sorted.slice(cut, length - cut)
  const winsorised = sorted.map((value) => Math.min(Math.max(value, kept[0]), kept[kept.length - 1]))
  const error = standardDeviation(winsorised) * Math.sqrt((length - 1) / (kept.length * (kept.length - 1)))
  return { centre: mean(kept), halfWidth: studentT975(kept.length - 1) * error }
}
