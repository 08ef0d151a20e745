import { highest } from '../../../engine/analysis/statistics.ts'
import { countOf, formatCount, formatRatio } from '../../../engine/model/units.ts'
import { countAxis } from '../charts/axes.ts'
import { PLOT_INSET, RESOLUTION, type ChartOption, type Span } from '../charts/chart.ts'
import { PARTITION_COLOURS, type Theme } from '../charts/palette.ts'
import { markTooltip, tooltipHtml } from '../charts/tooltip.ts'

const MIN_BAR_PX = 2

/** The partitions from `first` to `last`, drawn as the largest of them. */
export interface Bar {
  first: number
  last: number
  largest: number
  rows: number
}

export function partitionBars(rows: number[], [from, to]: Span, resolution = RESOLUTION): Bar[] {
  const count = Math.min(to - from, resolution)
  const startOf = (bar: number): number => from + Math.floor((bar * (to - from)) / count)
  return Array.from({ length: count }, (_, bar) => {
    const [first, last] = [startOf(bar), startOf(bar + 1) - 1]
    let largest = first
    for (let i = first; i <= last; i++) if (rows[i] > rows[largest]) largest = i
    return { first, last, largest, rows: rows[largest] }
  })
}

/** The partitions under a drag, which is given from 0 to 1 across those on show. */
export function partitionsUnder([from, to]: Span, [left, right]: Span): Span {
  return [from + Math.floor(left * (to - from)), from + Math.ceil(right * (to - from))]
}

export function describeSpread(rows: number[]): string {
  const most = highest(rows)
  const least = rows.reduce((a, b) => Math.min(a, b), most)
  const partitions = countOf(rows.length, 'partition')
  if (most === least) return `${partitions} of ${countOf(most, 'row')}.`
  if (most === least + 1) return `${partitions} of ${formatCount(least)} or ${formatCount(most)} rows.`
  const mean = rows.reduce((a, b) => a + b) / rows.length
  const empty = rows.filter((count) => count === 0).length
  return (
    `${partitions}${empty > 0 ? `, ${formatCount(empty)} empty` : ''}. ` +
    `The largest, partition ${rows.indexOf(most)}, has ${countOf(most, 'row')}: ${formatRatio(most / mean)} the mean.`
  )
}

/** `files` names each partition when the dataset is partitioned by file. */
export function partitionChart(rows: number[], shown: Span, theme: Theme, files?: string[]): ChartOption {
  const bars = partitionBars(rows, shown)
  const describe = ([index]: number[]): string => {
    const { first, last, largest } = bars[index]
    const title = `Partition ${largest}${last > first ? `, the largest of ${first} to ${last}` : ''}`
    return tooltipHtml(title, [
      [files?.[largest] ?? 'Rows', files ? countOf(rows[largest], 'row') : formatCount(rows[largest])],
    ])
  }
  return {
    grid: { ...PLOT_INSET, top: 8, bottom: 24 },
    xAxis: {
      type: 'category',
      data: bars.map(({ first }) => String(first)),
      axisTick: { show: false },
      axisLine: { lineStyle: { color: theme.wait } },
      axisLabel: { color: theme.faintText, fontSize: 11 },
    },
    yAxis: countAxis(highest(bars.map((bar) => bar.rows)), 4, theme),
    tooltip: markTooltip(describe),
    series: [
      {
        type: 'custom',
        progressive: 0,
        encode: { x: 0, y: 1 },
        data: bars.flatMap((bar, index) => (bar.rows > 0 ? [[index, bar.rows]] : [])),
        renderItem(_, api) {
          const [x, top] = api.coord([api.value(0), api.value(1)])
          const [, bottom] = api.coord([api.value(0), 0])
          const width = Math.max(MIN_BAR_PX, (api.size!([1, 0]) as number[])[0] * 0.8)
          // A partition with a few rows must not look empty.
          const height = Math.max(1, bottom - top)
          return {
            type: 'rect',
            shape: { x: x - width / 2, y: bottom - height, width, height },
            style: { fill: PARTITION_COLOURS[0] },
          }
        },
      },
    ],
  }
}
