// Readings over time: two columns of one length, in time order.
import { RESOLUTION, type Span } from './chart.ts'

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
 * The readings in `span` and one to each side, thinned to the plot's resolution. Each column keeps its first,
 * lowest, highest and last, so spikes survive.
 */
export function thinned(atMs: number[], values: number[], [from, to]: Span): Point[] {
  const columnOf = (index: number): number => Math.floor(((atMs[index] - from) / (to - from)) * RESOLUTION)
  const end = Math.min(atMs.length, indexAt(atMs, to) + 2)
  const points: Point[] = []
  let index = Math.max(
    0,
    atMs.findLastIndex((ms) => ms < from),
  )
  while (index < end) {
    const first = index
    let low = index
    let high = index
    for (; index < end && columnOf(index) === columnOf(first); index++) {
      if (values[index] < values[low]) low = index
      if (values[index] > values[high]) high = index
    }
    for (const kept of new Set([first, Math.min(low, high), Math.max(low, high), index - 1])) {
      points.push([atMs[kept], values[kept]])
    }
  }
  return points
}
