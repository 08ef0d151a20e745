// Readings over time: two columns of one length, in time order.
import type { Span } from './chart.ts'

export type Point = [atMs: number, value: number]

/** The index of the last reading at or before `ms`, or -1. */
export function indexAt(atMs: number[], ms: number): number {
  let low = 0
  let high = atMs.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (atMs[middle] <= ms) low = middle + 1
    else high = middle
  }
  return low - 1
}

/**
 * The readings in `span` and one to each side, thinned to `columns`. Each column keeps its first,
 * lowest, highest and last, so spikes survive.
 */
export function thinned(atMs: number[], values: number[], [from, to]: Span, columns: number): Point[] {
  const columnMs = (to - from) / columns
  const end = Math.min(atMs.length, indexAt(atMs, to) + 2)
  const points: Point[] = []
  let index = Math.max(0, indexAt(atMs, from))
  while (index > 0 && atMs[index] >= from) index--
  while (index < end) {
    const first = index
    const columnEndMs = from + (Math.floor((atMs[first] - from) / columnMs) + 1) * columnMs
    let low = index
    let high = index
    for (index++; index < end && atMs[index] < columnEndMs; index++) {
      if (values[index] < values[low]) low = index
      if (values[index] > values[high]) high = index
    }
    let last = -1
    for (const kept of [first, Math.min(low, high), Math.max(low, high), index - 1]) {
      if (kept > last) points.push([atMs[kept], values[kept]])
      last = kept
    }
  }
  return points
}
