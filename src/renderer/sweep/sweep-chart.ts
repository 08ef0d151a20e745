import type { LineSeriesOption, ScatterSeriesOption } from 'echarts/charts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Sweep } from '../../../engine/model/sweep.ts'
import { formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { bytesAxis, countAxis, roundStep, shortCount, valueAxis } from '../charts/axes.ts'
import { PLOT_INSET, type Chart, type ChartOption } from '../charts/chart.ts'
import type { Theme } from '../charts/palette.ts'
import { markTooltip, tooltipHtml, type TooltipRow } from '../charts/tooltip.ts'
import { SWEPT_LABELS } from './lists.ts'
import { settingText, sweptKeys, type Slice } from './slices.ts'
import { sweptFigures, type SweptRun } from './table.ts'

export type Measure = 'time' | 'heap' | 'setups'
export const MEASURES: Record<Measure, string> = { time: 'Time', heap: 'Peak live heap', setups: 'Setups' }

/** Over a wider range than this, a linear axis would flatten the lower variant. */
const LOG_FROM = 20
const CROSS = 'path://M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z'

function valueOf(run: SweptRun, measure: Measure): number | undefined {
  return {
    time: run.wallMs?.median,
    heap: run.peakLiveHeapBytes ?? run.peakPythonHeapBytes,
    setups: run.setups,
  }[measure]
}

interface Scale {
  axis: ChartOption['yAxis']
  top: number
  isLog: boolean
}

function scaleOf(values: number[], measure: Measure, theme: Theme): Scale {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), highest(values)]
  // Heap stays linear: on a log scale, a few kilobytes of noise would look like a trend.
  if (measure !== 'heap' && least > 0 && most / least > LOG_FROM) {
    const [min, top] = [10 ** Math.floor(Math.log10(least)), 10 ** Math.ceil(Math.log10(most))]
    const axis = valueAxis([min, top], theme, measure === 'time' ? formatMs : shortCount)
    return { axis: { ...axis, type: 'log' } as ChartOption['yAxis'], top, isLog: true }
  }
  const stepMs = roundStep(most * 1000, 4) / 1000
  const axis = {
    time: { ...valueAxis([0, Math.ceil(most / stepMs) * stepMs], theme, formatMs), interval: stepMs },
    heap: bytesAxis(most, theme),
    setups: countAxis(most, 4, theme),
  }[measure]
  return { axis, top: Number(axis.max), isLog: false }
}

function describe(sweep: Sweep, { points }: Slice, [, , at, index]: number[]): string {
  const run = points[at].runs[index]
  const { time, spread, setups } = sweptFigures(run)
  const rows: TooltipRow[] = [['Setting', settingText(points[at], sweptKeys(sweep))]]
  if (run.status !== 'ok') return tooltipHtml(run.variant, [...rows, ['Status', run.status]])
  rows.push(['Median time', time], ['Passes', spread], ['Setups', setups])
  if (run.peakPythonHeapBytes !== undefined)
    rows.push(['Peak Python heap', formatBytes(run.peakPythonHeapBytes)])
  if (run.peakLiveHeapBytes !== undefined) rows.push(['Peak live heap', formatBytes(run.peakLiveHeapBytes)])
  if (run.output) rows.push(['Output', run.output])
  return tooltipHtml(run.variant, rows)
}

/** A data item is [log of the setting, value, index of the point, index of the variant]. */
export function sweepChart(
  sweep: Sweep,
  slice: Slice,
  measure: Measure,
  colours: string[],
  theme: Theme,
): Chart {
  const { key, points } = slice
  const values = points
    .flatMap(({ runs }) => runs)
    .flatMap((run) => (measure === 'time' ? run.wallMs?.samples : valueOf(run, measure)) ?? [])
  if (values.length === 0) return { absent: `${MEASURES[measure]} not measured at any of these settings.` }
  if (measure === 'setups' && highest(values) === 0) return { absent: 'No finished run made a setup.' }
  const { axis, top, isLog } = scaleOf(values, measure, theme)
  const places = points.map((point) => Math.log2(point[key]))
  const margin = (places.at(-1)! - places[0]) * 0.1 || 1
  // Variants stand a little apart, so that equal figures do not hide each other.
  const shift = (index: number): number =>
    (index - (colours.length - 1) / 2) * margin * Math.min(0.4, 1.6 / colours.length)
  const xAxis = valueAxis([places[0] - margin, places.at(-1)! + margin], theme, (x) => formatCount(2 ** x))

  const series = colours.flatMap((color, index): (LineSeriesOption | ScatterSeriesOption)[] => {
    const runs = points.map((point) => point.runs[index])
    const xs = places.map((x) => x + shift(index))
    const items = (
      wanted: (run: SweptRun) => boolean,
      y: (run: SweptRun) => number | undefined,
    ): number[][] =>
      runs.flatMap((run, at) => (wanted(run) && y(run) !== undefined ? [[xs[at], y(run)!, at, index]] : []))
    const measured = (run: SweptRun): number | undefined => valueOf(run, measure)
    const dots = { type: 'scatter', z: 4, symbolSize: 8, itemStyle: { color, opacity: 1 } } as const
    const stroke = { type: 'line', symbol: 'none', silent: true } as const
    // A run with no figure sits above the plot, where it cannot be read as a value.
    const unfinished = (status: 'failed' | 'stopped', symbol: string): ScatterSeriesOption => ({
      ...dots,
      name: status,
      symbol,
      clip: false,
      symbolSize: 10,
      symbolOffset: [0, -10],
      data: items(
        (run) => run.status === status,
        () => top,
      ),
    })
    const spreads = runs.flatMap(({ wallMs }, at) =>
      wallMs && measure === 'time'
        ? [Math.min(...wallMs.samples), Math.max(...wallMs.samples), NaN].map((ms) => [xs[at], ms])
        : [],
    )
    return [
      {
        ...stroke,
        name: 'trend',
        lineStyle: { color, width: 2 },
        data: runs.map((run, at) => [xs[at], measured(run) ?? NaN]),
      },
      { ...stroke, name: 'spread', lineStyle: { color, width: 6, opacity: 0.35 }, data: spreads },
      { ...dots, name: 'measured', data: items((run) => run.output !== 'different', measured) },
      {
        ...dots,
        name: 'different',
        symbol: 'diamond',
        symbolSize: 11,
        itemStyle: { color: theme.surface, borderColor: color, borderWidth: 2, opacity: 1 },
        data: items((run) => run.output === 'different', measured),
      },
      unfinished('failed', CROSS),
      unfinished('stopped', 'triangle'),
    ]
  })

  const bestPoint = sweep.best && sweep.points[sweep.best.point]
  const bestRun = bestPoint?.runs.find(({ variant }) => variant === sweep.best?.variant)
  const bestValue = bestRun && valueOf(bestRun, measure)
  if (bestPoint && bestRun && bestValue !== undefined) {
    series.push({
      type: 'scatter',
      name: 'best',
      silent: true,
      symbolSize: 17,
      itemStyle: { color: 'transparent', borderColor: theme.text, borderWidth: 1.5, opacity: 1 },
      data: [[Math.log2(bestPoint[key]) + shift(bestPoint.runs.indexOf(bestRun)), bestValue]],
    })
  }

  return {
    caption: `${MEASURES[measure]}${isLog ? ' (log scale)' : ''}`,
    option: {
      grid: { ...PLOT_INSET, top: 20, bottom: 38, outerBoundsMode: 'none' },
      xAxis: {
        ...xAxis,
        name: SWEPT_LABELS[key].toLowerCase(),
        nameLocation: 'middle',
        nameGap: 23,
        splitLine: { show: false },
        axisLabel: { ...xAxis.axisLabel, customValues: places },
      },
      yAxis: axis,
      tooltip: markTooltip((value) => describe(sweep, slice, value)),
      series,
    },
  }
}
