// A zoom is the part of an axis on show, from 0 to 1. A place is a point across the plot, from 0 to 1.
import type { Span } from './chart.ts'

export const WHOLE: Span = [0, 1]
const MIN_WIDTH = 1e-7

function fitted(from: number, width: number): Span {
  if (width > 1 - 1e-9) return WHOLE
  const start = Math.min(Math.max(0, from), 1 - width)
  return [start, start + width]
}

export function valueAt([from, to]: Span, place: number): number {
  return from + place * (to - from)
}

export function narrowed(zoom: Span, [from, to]: Span): Span {
  return fitted(valueAt(zoom, from), Math.max(MIN_WIDTH, (to - from) * (zoom[1] - zoom[0])))
}

/** What is under `place` stays there. */
export function magnified(zoom: Span, factor: number, place: number): Span {
  const width = Math.max(MIN_WIDTH, (zoom[1] - zoom[0]) / factor)
  return fitted(valueAt(zoom, place) - place * width, width)
}

export function panned(zoom: Span, plotWidths: number): Span {
  return fitted(valueAt(zoom, plotWidths), zoom[1] - zoom[0])
}
