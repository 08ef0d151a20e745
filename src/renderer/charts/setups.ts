import type { LineSeriesOption } from 'echarts/charts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatCount, formatMs } from '../../../engine/model/units.ts'
import { countAxis, timeAxis } from './axes.ts'
import { absent, otherPass, PLOT_INSET, timeSpan } from './chart.ts'
import type { Chart, Frame, LegendEntry } from './chart.ts'
import type { Theme } from './palette.ts'
import { indexAt, thinned } from './series.ts'
import { setupCurve, type SetupCurve } from './setup-curve.ts'
import { passEndMs } from './task-bars.ts'
import { timeTooltip, tooltipHtml, type TooltipRow } from './tooltip.ts'
import { valueAt } from './zoom.ts'

/** A column keeps up to four points, and these lines are too thick to show more than one for each pixel. */
const COLUMN_PX = 4

/** A script's run that was stored without sites has only the openings of its connections. */
const seesClosing = (run: Run): boolean => run.spark?.source !== 'script' || run.sites !== undefined

function describeMoment(run: Run, curve: SetupCurve, atMs: number): string {
  const index = indexAt(curve.atMs, atMs)
  const rows: TooltipRow[] = [
    ['Opened', formatCount(curve.setups[index])],
    ['Closed', formatCount(curve.teardowns[index])],
    ['Open', formatCount(curve.open[index])],
  ]
  return tooltipHtml(`At ${formatMs(atMs)}`, seesClosing(run) ? rows : rows.slice(0, 1))
}

function captionOf(run: Run, curve: SetupCurve): string {
  const opened = formatCount(curve.most.setups)
  if (!seesClosing(run)) return `${opened} opened · closing is not seen`
  const closed = formatCount(curve.most.teardowns)
  const totals = `${opened} opened · ${closed} closed · up to ${formatCount(curve.most.open)} open at once`
  if (run.setups === undefined && run.unseen?.setups) return `Only the tasks that reported: ${totals}`
  // A task that was killed took its timeline with it, so these can fall short of the run's progress.
  if (run.status !== 'ok') return `Tasks that reported in the unfinished pass: ${totals}`
  return [totals, otherPass(run)].filter(Boolean).join(' · ')
}

export function setupsChart(run: Run, frame: Frame): Chart {
  if (run.spark && !run.spark.source) return absent(run, 'Setups', '')
  if (run.setups === 0)
    return {
      absent:
        run.spark?.source !== 'script' ? 'This variant made no setups.' : 'Its tasks opened no connections.',
    }
  if (run.progress?.setups === 0) return { absent: 'No setups were counted before the run ended.' }
  const curve = setupCurve(run)
  if (!curve && run.unseen?.setups) return { absent: run.unseen.setups }
  if (!curve) return absent(run, 'Times of setups', 'this run recorded none')

  const { theme, colour } = frame
  const span = timeSpan(run, frame, passEndMs)
  const top = (column: keyof SetupCurve['most']): number =>
    highest(
      (column === 'open' ? frame.runs.filter(seesClosing) : frame.runs).map(
        (other) => setupCurve(other)?.most[column] ?? 0,
      ),
    )
  // Beside thousands of setups a few lie flat on the axis and would read as none, so they get a label.
  const total = curve.most.setups
  const hasRoom = span[0] === 0 && passEndMs(run) < span[1] * 0.6
  const isLabelled = run.status === 'ok' && hasRoom && total < top('setups') / 2
  const steps = (name: string, values: number[]): LineSeriesOption => ({
    type: 'line',
    name,
    step: 'end',
    symbol: 'none',
    emphasis: { disabled: true },
    data: thinned(curve.atMs, values, span, frame.plotPx / COLUMN_PX),
  })
  const title = {
    nameLocation: 'end',
    nameGap: 7,
    nameTextStyle: { color: theme.faintText, fontSize: 11, align: 'left' },
  } as const
  const shown = <const Part>(parts: Part[]): Part[] => (seesClosing(run) ? parts : parts.slice(0, 1))

  return {
    caption: captionOf(run, curve),
    readout(place) {
      const ms = valueAt(span, place)
      return `${formatMs(ms)}: ${formatCount(curve.setups[indexAt(curve.atMs, ms)])} opened`
    },
    option: {
      grid: shown([
        { ...PLOT_INSET, top: 20, bottom: seesClosing(run) ? 84 : 24, outerBoundsMode: 'none' },
        { ...PLOT_INSET, height: 34, bottom: 24, outerBoundsMode: 'none' },
      ]),
      xAxis: shown([
        { ...timeAxis(span, theme), ...(seesClosing(run) && { axisLabel: { show: false } }) },
        { ...timeAxis(span, theme), gridIndex: 1 },
      ]),
      yAxis: shown([
        {
          ...countAxis(Math.max(top('setups'), top('teardowns')), 3, theme),
          ...title,
          name: 'running total',
        },
        { ...countAxis(top('open'), 2, theme), ...title, name: 'open at once', gridIndex: 1 },
      ]),
      tooltip: timeTooltip((atMs) => describeMoment(run, curve, atMs)),
      series: shown<LineSeriesOption>([
        {
          ...steps('opened', curve.setups),
          lineStyle: { color: colour, width: 3 },
          endLabel: {
            show: isLabelled,
            color: theme.text,
            offset: [0, -7],
            formatter: countOf(total, 'setup'),
          },
        },
        { ...steps('closed', curve.teardowns), lineStyle: { color: theme.teardown, width: 1, type: [3, 4] } },
        {
          ...steps('open at once', curve.open),
          xAxisIndex: 1,
          yAxisIndex: 1,
          lineStyle: { color: colour, width: 1.5 },
          areaStyle: { color: colour, opacity: 0.25 },
        },
      ]),
    },
  }
}

export function setupsLegend(runs: Run[], theme: Theme): LegendEntry[] {
  if (!runs.some(seesClosing)) return [{ label: 'connections opened', mark: 'line' }]
  return [
    { label: 'opened', mark: 'line' },
    { label: 'closed', colour: theme.teardown, mark: 'dashed' },
  ]
}
