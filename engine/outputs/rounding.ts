// When two records differ only as floating-point sums do that were added in another order.

/** A record with its numbers taken out, and object keys sorted. */
export interface Skeleton {
  shape: string
  numbers: number[]
}

function shapeOf(value: unknown, numbers: number[]): string {
  if (typeof value === 'number') return (numbers.push(value), '#')
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (Array.isArray(value)) return `[${value.map((item) => shapeOf(item, numbers)).join()}]`
  const fields = value as Record<string, unknown>
  return `{${Object.keys(fields)
    .sort()
    .map((key) => `${key.length}:${key}${shapeOf(fields[key], numbers)}`)
    .join()}}`
}

export function skeletonOf(jsonLine: string): Skeleton {
  const numbers: number[] = []
  return { shape: shapeOf(JSON.parse(jsonLine), numbers), numbers }
}

/**
 * Two orders of adding n terms of one sign differ by at most about n × 2^-52 of their sum.
 * No sum has more terms than the input has records.
 */
export function toleranceFor(inputRecords: number): number {
  return Math.max(inputRecords, 16) * Number.EPSILON
}

/** The largest relative gap between two records' numbers, or nothing if rounding cannot explain it. */
export function roundingGap(a: Skeleton, b: Skeleton, tolerance: number): number | undefined {
  if (a.shape !== b.shape) return undefined
  let largest = 0
  for (const [i, x] of a.numbers.entries()) {
    const y = b.numbers[i]
    if (x === y) continue
    const gap = Math.abs(x - y) / Math.max(Math.abs(x), Math.abs(y))
    // Whole numbers add exactly.
    if (gap > tolerance || (Number.isSafeInteger(x) && Number.isSafeInteger(y))) return undefined
    largest = Math.max(largest, gap)
  }
  return largest
}

const CELLS_PER_E_FOLD = 1e6
/** Keeps the cells' edges away from 1 and from round decimals, where real sums gather. */
const CELL_OFFSET = Math.SQRT1_2

/** Text that records within rounding of each other share, but for a chance of about one in a billion. */
export function groupOf({ shape, numbers }: Skeleton, tolerance: number): string {
  const cell = (x: number): string | number => {
    const whole = Math.round(x)
    if (Number.isSafeInteger(whole) && Math.abs(x - whole) <= tolerance * Math.abs(x)) return whole
    return `${x < 0 ? '-' : '+'}${Math.floor(Math.log(Math.abs(x)) * CELLS_PER_E_FOLD + CELL_OFFSET)}~`
  }
  return `${numbers.map(cell).join()} ${shape}`
}
