import type { Comparison } from '../../../engine/model/comparison.ts'

/** On one line: most of a comparison is columns of numbers, which indenting would put one to a line. */
export function toJson(comparison: Comparison): string {
  return `${JSON.stringify(comparison)}\n`
}
