import type { LineSeriesOption } from 'echarts/charts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { TrendPoint, TrendRun } from '../../../engine/analysis/trend.ts'
import { formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { bytesAxis, countAxis, roundStep, shortCount, valueAxis } from '../charts/axes.ts'
import { type Chart, type ChartOption, PLOT_INSET } from '../charts/chart.ts'
import { type Theme, variantColours } from '../charts/palette.ts'
import { timeTooltip, tooltipHtml, type TooltipRow } from '../charts/tooltip.ts'
import { formatMoment } from '../comparison/wording.ts'

export const MEASURES = {
  medianMs: { title: 'Median time', format: formatMs },
  setups: { title: 'Setups', format: formatCount },
  peakBytes: { title: 'Peak heap of a task', format: formatBytes },
}
export type Measure = keyof typeof MEASURES

/** Over a wider range than this, a linear axis would flatten the lower variant. */
const LOG_FROM = 20
/** More labels than this would overlap. The table and the tooltips still name every change. */
const MAX_LABELLED = 8

export function variantsOf(points: TrendPoint[]): string[] {
  return [...new Set(points.flatMap(({ runs }) => runs.map(({ variant }) => variant)))]
}

export function figureOf(run: TrendRun, measure: Measure): string {
  const value = run[measure]
  if (value !== undefined) return MEASURES[measure].format(value)
  return run.status === 'ok' ? 'not measured' : run.status
}

/** The point nearest a place across the plot, from 0 to 1. */
export function pointAt(points: TrendPoint[], place: number): TrendPoint {
  return points[Math.min(points.length - 1, Math.max(0, Math.floor(place * points.length)))]
}

function scaleOf(
  values: number[],
  measure: Measure,
  theme: Theme,
): { axis: ChartOption['yAxis']; isLog?: true } {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), highest(values)]
  // Heap stays linear: on a log scale, a few kilobytes of noise would look like a trend.
  if (measure === 'peakBytes') return { axis: bytesAxis(most, theme) }
  if (least > 0 && most / least > LOG_FROM) {
    const [min, max] = [10 ** Math.floor(Math.log10(least)), 10 ** Math.ceil(Math.log10(most))]
    const axis = valueAxis([min, max], theme, measure === 'setups' ? shortCount : formatMs)
    return { axis: { ...axis, type: 'log' } as ChartOption['yAxis'], isLog: true }
  }
  if (measure === 'setups') return { axis: countAxis(most, 4, theme) }
  const stepMs = roundStep(most * 1000, 4) / 1000
  return { axis: { ...valueAxis([0, Math.ceil(most / stepMs) * stepMs], theme, formatMs), interval: stepMs } }
}

function describe({ createdAt, runs, changes }: TrendPoint, measure: Measure): string {
  const rows = runs.map((run): TooltipRow => [run.variant, figureOf(run, measure)])
  if (changes.length > 0) rows.push(['Changed', changes.map(({ what }) => what).join(', ')])
  return tooltipHtml(formatMoment(createdAt), rows)
}

/** Comparisons stand evenly, in order: by the clock, an afternoon's dozen would be one dot. */
export function trendChart(points: TrendPoint[], measure: Measure, theme: Theme): Chart {
  const { title } = MEASURES[measure]
  const values = points.flatMap(({ runs }) => runs.flatMap((run) => run[measure] ?? []))
  if (values.length === 0) return { absent: `${title}: not measured in any of these comparisons.` }
  if (measure === 'setups' && highest(values) === 0) return { absent: 'No finished run made a setup.' }
  const { axis, isLog } = scaleOf(values, measure, theme)
  const variants = variantsOf(points)
  const series = variantColours(variants).map((color, index): LineSeriesOption => ({
    type: 'line',
    symbol: 'circle',
    symbolSize: points.length > 60 ? 4 : 8,
    showAllSymbol: true,
    itemStyle: { color },
    lineStyle: { color, width: 2 },
    data: points.map(({ runs }, at) => [
      at,
      runs.find(({ variant }) => variant === variants[index])?.[measure] ?? NaN,
    ]),
  }))
  const marks = points.flatMap(({ changes }, at) =>
    changes.length > 0 ? { xAxis: at - 0.5, name: changes.map(({ what }) => what).join(', ') } : [],
  )
  const isSparse = marks.every(
    ({ xAxis }, at) => at === 0 || xAxis - marks[at - 1].xAxis >= points.length / MAX_LABELLED,
  )
  series.push({
    type: 'line',
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: { color: theme.faintText, type: 'dashed' },
      label: { show: isSparse, formatter: '{b}', color: theme.faintText, fontSize: 11 },
      data: marks,
    },
  })
  const isOneDay = new Set(points.map(({ createdAt }) => new Date(createdAt).toDateString())).size === 1
  const xAxis = valueAxis([-0.5, points.length - 0.5], theme, (at) =>
    new Date(points[at].createdAt).toLocaleString(
      undefined,
      isOneDay ? { timeStyle: 'short' } : { month: 'short', day: 'numeric' },
    ),
  )
  return {
    caption: `${title}${isLog ? ' (log scale)' : ''}`,
    option: {
      grid: { ...PLOT_INSET, top: 22, bottom: 24, outerBoundsMode: 'none' },
      xAxis: {
        ...xAxis,
        splitLine: { show: false },
        axisLabel: { ...xAxis.axisLabel, customValues: [...points.keys()] },
      },
      yAxis: axis,
      tooltip: timeTooltip((at) => describe(points[at], measure)),
      series,
    },
  }
}
