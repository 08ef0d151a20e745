// The parts of Spark's events that are read, under Spark's names. A log is not trusted to hold any of them.

export type Fields = Record<string, unknown>

export function fields(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {}
}

export function list(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map(fields) : []
}

/** An event that no Spark can have written. Its line counts as unreadable. */
export class Nonsense extends Error {}

/** The sum of any four is still exact. */
const LARGEST_COUNT = 2 ** 51 - 1

/** Spark writes -1 for what it does not know. */
export function count(value: unknown, most = LARGEST_COUNT): number | undefined {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most
    ? value
    : undefined
}

export function text(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined
}
