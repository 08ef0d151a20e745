import type { LineSeriesOption, ScatterSeriesOption } from 'echarts/charts'
import { isApplication, isBuiltin } from '../../../engine/analysis/run-totals.ts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Run, WorkerHeap } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatMs } from '../../../engine/model/units.ts'
import { bytesAxis, timeAxis } from './axes.ts'
import { absent, PLOT_INSET, timeSpan } from './chart.ts'
import type { Chart, Frame, LegendEntry, Span } from './chart.ts'
import type { Theme } from './palette.ts'
import { indexAt, thinned } from './series.ts'
import { passEndMs } from './task-bars.ts'
import { timeTooltip, tooltipHtml, type TooltipRow } from './tooltip.ts'
import { valueAt } from './zoom.ts'

/** A limit further above the data than this would flatten every curve, so it is only named. */
const LIMIT_REACH = 3
const MAX_TOOLTIP_WORKERS = 8

// Every chart of the row needs every run's extent for its axes, again at each zoom.
const extents = new WeakMap<Run, { atMs: number; bytes: number; isEmpty: boolean }>()

function extentOf(run: Run): { atMs: number; bytes: number; isEmpty: boolean } {
  if (!extents.has(run)) {
    const series = (run.heap ?? []).flatMap(({ live, used }) => [live, used])
    extents.set(run, {
      atMs: highest(series.map(({ atMs }) => highest(atMs))),
      bytes: highest(series.map(({ bytes }) => highest(bytes))),
      isEmpty: series.every(({ atMs }) => atMs.length === 0),
    })
  }
  return extents.get(run)!
}

function readoutAt(workers: WorkerHeap[], atMs: number, kind: 'live' | 'used'): string {
  const bytes = workers.flatMap((heap) => heap[kind].bytes[indexAt(heap[kind].atMs, atMs)] ?? [])
  return `${formatMs(atMs)}: ${bytes.length > 0 ? `up to ${formatBytes(highest(bytes))}` : 'no reading yet'}`
}

function describeMoment(workers: WorkerHeap[], atMs: number, usedWord: string): string {
  const rows = workers.slice(0, MAX_TOOLTIP_WORKERS).map((heap): TooltipRow => {
    const figures = (['live', 'used'] as const).flatMap((kind) => {
      const index = indexAt(heap[kind].atMs, atMs)
      return index < 0 ? [] : `${formatBytes(heap[kind].bytes[index])} ${kind === 'used' ? usedWord : kind}`
    })
    const collection = heap.collections.atMs.indexOf(atMs)
    if (collection >= 0) figures.push(`paused ${formatMs(heap.collections.pauseMs[collection])}`)
    return [`Worker ${heap.worker}`, figures.join(', ') || 'no reading yet']
  })
  if (workers.length > rows.length) rows.push(['Not listed', countOf(workers.length - rows.length, 'worker')])
  return tooltipHtml(`Latest readings at ${formatMs(atMs)}`, rows)
}

function workerSeries(
  heap: WorkerHeap,
  span: Span,
  frame: Frame,
): (LineSeriesOption | ScatterSeriesOption)[] {
  const line = (kind: 'live' | 'used'): LineSeriesOption => ({
    type: 'line',
    name: kind,
    // A lone reading makes no line.
    symbol: heap[kind].atMs.length === 1 ? 'circle' : 'none',
    itemStyle: { color: kind === 'live' ? frame.colour : frame.theme.faintText },
    emphasis: { disabled: true },
    data: thinned(heap[kind].atMs, heap[kind].bytes, span, frame.plotPx),
  })
  const { atMs } = heap.collections
  // A script has only its resident memory, which then takes the variant's colour.
  const [main, lesser] = heap.live.atMs.length > 0 ? (['live', 'used'] as const) : (['used', 'live'] as const)
  return [
    { ...line(lesser), lineStyle: { color: frame.theme.faintText, width: 1, opacity: 0.6 } },
    {
      ...line(main),
      z: 3,
      lineStyle: { color: frame.colour, width: 2 },
      areaStyle: { color: frame.colour, opacity: 0.28 },
    },
    {
      type: 'scatter',
      name: 'collections',
      symbol: 'rect',
      symbolSize: [1, 4],
      symbolOffset: [0, 3],
      itemStyle: { color: frame.theme.faintText },
      emphasis: { disabled: true },
      data: thinned(atMs, new Array<number>(atMs.length).fill(0), span, frame.plotPx),
    },
  ]
}

function limitSeries(limitBytes: number, theme: Theme): LineSeriesOption {
  return {
    type: 'line',
    name: 'limit',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: { color: theme.danger, type: 'dashed' },
      label: {
        position: 'insideStartTop',
        color: theme.danger,
        formatter: `limit ${formatBytes(limitBytes)}`,
      },
      data: [{ yAxis: limitBytes }],
    },
  }
}

function captionOf(workers: WorkerHeap[], usedWord: string): string {
  const peaks = (['live', 'used'] as const).flatMap((kind) => {
    const bytes = workers.flatMap((heap) => heap[kind].bytes)
    return bytes.length === 0 ? [] : `${formatBytes(highest(bytes))} ${kind === 'used' ? usedWord : kind}`
  })
  // Collections are not counted: those between two readings share one entry.
  return `Highest of any worker: ${peaks.join(', ')}`
}

export function heapChart(run: Run, frame: Frame, limitBytes?: number): Chart {
  if (isBuiltin(run))
    return absent(
      run,
      'Heap',
      run.spark ? 'the query runs no Python' : 'the SQL runs inside DuckDB, off the JavaScript heap',
    )
  const isScript = run.spark?.source === 'script'
  if (!run.heap || extentOf(run).isEmpty) {
    if (run.spark?.jvm)
      return { absent: 'Tasks share one heap, so only what each holds in collections is measured.' }
    if (run.spark && !run.spark.source)
      return {
        absent: 'This log records no heap. Set spark.executor.metrics.pollingInterval, and the next will.',
      }
    return absent(run, 'Heap', isScript ? 'no task reported from Python' : 'no inspection pass finished')
  }
  const span = timeSpan(run, frame, (other) =>
    isApplication(other) ? passEndMs(other) : extentOf(other).atMs,
  )
  const top = highest(frame.runs.map((other) => extentOf(other).bytes))
  const hitLimit = frame.runs.some((other) => other.error?.kind === 'heap-limit')
  const drawsLimit = limitBytes !== undefined && (hitLimit || limitBytes <= top * LIMIT_REACH)
  const offChart = limitBytes && !drawsLimit ? ` · the ${formatBytes(limitBytes)} limit is off the chart` : ''
  const [workers, usedWord] = [run.heap, isScript ? 'resident' : 'used']

  return {
    caption: captionOf(workers, usedWord) + offChart,
    readout: (place) => readoutAt(workers, valueAt(span, place), isApplication(run) ? 'used' : 'live'),
    option: {
      grid: { ...PLOT_INSET, top: 12, bottom: 24, outerBoundsMode: 'none' },
      xAxis: timeAxis(span, frame.theme),
      yAxis: bytesAxis(drawsLimit ? Math.max(top, limitBytes * 1.1) : top, frame.theme),
      tooltip: timeTooltip((atMs) => describeMoment(workers, atMs, usedWord)),
      series: [
        ...workers.flatMap((heap) => workerSeries(heap, span, frame)),
        ...(drawsLimit ? [limitSeries(limitBytes, frame.theme)] : []),
      ],
    },
  }
}

export function heapLegend(runs: Run[], theme: Theme): LegendEntry[] {
  const measured = runs.filter(({ heap }) => heap)
  if (measured.every(({ python }) => python)) {
    const kinds = measured.map(({ spark }) =>
      spark?.source === 'script' ? 'resident' : 'allocated by Python and not freed',
    )
    return kinds.length === 0 ? [] : [{ label: [...new Set(kinds)].join(', or '), mark: 'block' }]
  }
  if (measured.every(({ spark }) => spark && !spark.source))
    return [{ label: "each executor's heap in use, garbage included", mark: 'block' }]
  return [
    { label: measured.some(isApplication) ? 'live (of a script, resident)' : 'live', mark: 'block' },
    { label: 'used (live and garbage)', colour: theme.faintText, mark: 'thin' },
    { label: 'collection', colour: theme.faintText, mark: 'tick' },
  ]
}
