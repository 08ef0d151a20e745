// The zoom and the pointer of all the charts that have one horizontal axis.
import { shallowReactive } from 'vue'
import type { Span } from '../charts/chart.ts'
import type { StagedTask } from '../charts/task-index.ts'
import { magnified, narrowed, panned, WHOLE } from '../charts/zoom.ts'

export interface SharedAxis {
  zoom: Span
  /** Across the plot, from 0 to 1: a point while hovering, a span while dragging. */
  pointer?: Span
  hovered?: StagedTask
  zoomTo(zoom: Span): void
  select(span: Span): void
  /** About the pointer, or else the middle. */
  magnify(factor: number): void
  pan(plotWidths: number): void
  point(pointer: Span | undefined): void
  hover(task: StagedTask | undefined): void
}

export const ZOOM_STEP = 2
export const PAN_STEP = 0.25

export function sharedAxis(): SharedAxis {
  const axis: SharedAxis = shallowReactive<SharedAxis>({
    zoom: WHOLE,
    zoomTo(zoom) {
      axis.zoom = zoom
      axis.hovered = undefined
    },
    select: (span) => axis.zoomTo(narrowed(axis.zoom, span)),
    magnify: (factor) => axis.zoomTo(magnified(axis.zoom, factor, axis.pointer?.[0] ?? 0.5)),
    pan: (plotWidths) => axis.zoomTo(panned(axis.zoom, plotWidths)),
    point(pointer) {
      axis.pointer = pointer
      if (!pointer) axis.hovered = undefined
    },
    hover: (task) => (axis.hovered = task),
  })
  return axis
}
