// A chart is a pure function from a run and a frame to an ECharts option.
import type { CustomSeriesOption, LineSeriesOption, ScatterSeriesOption } from 'echarts/charts'
import type { GridComponentOption, MarkLineComponentOption, TooltipComponentOption } from 'echarts/components'
import type { ComposeOption } from 'echarts/core'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Run } from '../../../engine/model/run.ts'
import type { Theme } from './palette.ts'
import type { TaskProbe } from './task-probe.ts'

export type ChartOption = ComposeOption<
  | CustomSeriesOption
  | LineSeriesOption
  | ScatterSeriesOption
  | GridComponentOption
  | MarkLineComponentOption
  | TooltipComponentOption
>

export type Span = [from: number, to: number]

/** The same in every chart, so that a place across one plot is that place across its neighbours. */
export const PLOT_INSET = { left: 58, right: 20 }

/** Columns that a plot is thinned to. About one for each pixel of a wide chart. */
export const RESOLUTION = 800

export interface Frame {
  /** Every run in the row. They share their axes. */
  runs: Run[]
  colour: string
  theme: Theme
  timeScale: 'shared' | 'own'
  /** The part of the horizontal axis on show, from 0 to 1. */
  zoom: Span
  /** The plot's width, which the data is thinned to. */
  plotPx: number
}

export interface DrawnChart {
  option: ChartOption
  /** Its figures in words. */
  caption: string
  /** A few words on what is at a place across the plot, for a pointer that is on another chart or moved by keys. */
  readout?: (place: number) => string
  probe?: TaskProbe
}

/** Either something to draw, or the reason that there is nothing. */
export type Chart = DrawnChart | { absent: string }

export interface LegendEntry {
  label: string
  /** Absent where each variant's own colour is used. */
  colour?: string
  mark: 'block' | 'pale' | 'outline' | 'line' | 'thin' | 'dashed' | 'dot' | 'tick'
}

export function zoomed(end: number, [from, to]: Span): Span {
  return [from * end, to * end]
}

export function timeSpan(run: Run, frame: Frame, endMsOf: (run: Run) => number): Span {
  const endMs = highest((frame.timeScale === 'shared' ? frame.runs : [run]).map(endMsOf))
  return zoomed(endMs || 1, frame.zoom)
}

/** Names the pass in `run.stages` when it is not the median timed one that the row's heading promises. */
export function otherPass(run: Run): string | undefined {
  if (run.status !== 'ok') return 'the unfinished pass'
  return run.wallMs?.from && `the ${run.wallMs.from} pass, as no timed pass finished`
}

export function absent(run: Run, what: string, reasonWhenOk: string): Chart {
  if (run.spark && !run.spark.source)
    return { absent: `${what} not measured: an event log does not record that.` }
  const reason = {
    ok: reasonWhenOk,
    failed: 'the run failed first',
    stopped: run.progress?.cancelled ? 'the run was cancelled first' : 'the budget ran out first',
  }[run.status]
  return { absent: `${what} not measured: ${reason}.` }
}
