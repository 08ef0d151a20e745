import type { ScatterSeriesOption } from 'echarts/charts'
import { isBuiltin } from '../../../engine/analysis/run-totals.ts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Order, Run } from '../../../engine/model/run.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { countAxis, shortCount, spanAxis } from './axes.ts'
import { absent, PLOT_INSET, zoomed, type Chart, type Frame, type LegendEntry } from './chart.ts'
import { PARTITION_COLOURS } from './palette.ts'
import { markTooltip, tooltipHtml } from './tooltip.ts'
import { valueAt } from './zoom.ts'

export type OrderKind = 'collected' | 'arrival'

/** Past this, partitions are narrower than a point and only the last colour drawn would show. */
const MAX_CYCLED_PARTITIONS = 64

function partitionCount(runs: Run[]): number {
  return highest(runs.map((run) => highest(run.order?.partition ?? []))) + 1
}

/** How many neighbouring partitions share a colour. */
function bandSize(count: number): number {
  return count > MAX_CYCLED_PARTITIONS ? Math.ceil(count / PARTITION_COLOURS.length) : 1
}

function describeRecord(order: Order, index: number): string {
  return tooltipHtml(`Partition ${formatCount(order.partition[index])}`, [
    [order.traced ? 'Input position' : 'Last input read', formatCount(order.input[index])],
    ['Collected position', formatCount(order.collected[index])],
    ['Arrival position', formatCount(order.arrival[index])],
  ])
}

function captionOf(run: Run, order: Order): string {
  const shown = countOf(order.input.length, 'output record')
  const amount = order.input.length === run.records?.out ? `All ${shown}` : `A sample of ${shown}`
  return order.traced ? amount : `${amount} · not traced to single inputs, so each is at the last input read`
}

export function orderingChart(run: Run, frame: Frame, kind: OrderKind): Chart {
  const { order } = run
  if (run.spark?.source === 'script') return absent(run, 'Order', "a program's records are only hashed")
  if (run.python && run.fingerprint && !run.order)
    return absent(run, 'Order', 'on Spark it is traced only through an RDD with no shuffle')
  if (isBuiltin(run)) return absent(run, 'Order', 'DuckDB does not say which input each row came from')
  // Only an inspection pass leaves a fingerprint, so one did finish, and found no records to follow.
  if (!order && run.fingerprint) {
    return {
      absent: 'No order: this variant ends in an action that gives one answer, such as count or take.',
    }
  }
  if (!order) return absent(run, 'Order', 'no inspection pass finished')
  if (order.input.length === 0) return { absent: 'This variant gave no records.' }

  const top = (column: 'input' | OrderKind): number =>
    highest(frame.runs.map((other) => highest(other.order?.[column] ?? [])))
  const points = PARTITION_COLOURS.map((): number[][] => [])
  const band = bandSize(partitionCount(frame.runs))
  order.partition.forEach((partition, index) => {
    points[Math.floor(partition / band) % points.length].push([order.input[index], order[kind][index], index])
  })
  const span = zoomed(top('input') || 1, frame.zoom)

  return {
    caption: captionOf(run, order),
    readout(place) {
      const gap = (index: number): number => Math.abs(order.input[index] - valueAt(span, place))
      const nearest = order.input.reduce((best, _, index) => (gap(index) < gap(best) ? index : best), 0)
      return `input ${formatCount(order.input[nearest])} → ${formatCount(order[kind][nearest])}`
    },
    option: {
      grid: { ...PLOT_INSET, top: 22, bottom: 38, outerBoundsMode: 'none' },
      xAxis: {
        ...spanAxis(span, frame.theme, shortCount),
        minInterval: 1,
        name: order.traced ? 'input position' : 'last input read',
        nameLocation: 'middle',
        nameGap: 23,
      },
      yAxis: {
        ...countAxis(top(kind), 5, frame.theme),
        name: `${kind} position`,
        nameGap: 8,
        nameTextStyle: { color: frame.theme.faintText, fontSize: 11, align: 'left' },
      },
      tooltip: markTooltip((value) => describeRecord(order, value[2])),
      series: points.map((data, index): ScatterSeriesOption => ({
        type: 'scatter',
        data,
        progressive: 0,
        symbolSize: order.input.length > 200 ? 4 : 7,
        itemStyle: { color: PARTITION_COLOURS[index], opacity: 1 },
      })),
    },
  }
}

export function orderingLegend(runs: Run[]): LegendEntry[] {
  if (runs.every((run) => !run.order)) return []
  const count = partitionCount(runs)
  const band = bandSize(count)
  const cycle = PARTITION_COLOURS.length
  const label = (index: number): string => {
    if (band > 1) return `${formatCount(index * band)}+`
    return index + cycle < count ? `${index}, ${index + cycle}…` : String(index)
  }
  return PARTITION_COLOURS.slice(0, count).map((colour, index) => ({
    label: label(index),
    colour,
    mark: 'dot',
  }))
}
