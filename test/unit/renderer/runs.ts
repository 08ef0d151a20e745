// Small runs whose figures can be checked by eye, and ways to read a chart back.
import type { Run, Task } from '../../../engine/model/run.ts'
import type { BarSeries } from '../../../src/renderer/charts/bar-series.ts'
import type { Chart, Frame } from '../../../src/renderer/charts/chart.ts'
import { LIGHT } from '../../../src/renderer/charts/palette.ts'
import { describeTask } from '../../../src/renderer/charts/task-tooltip.ts'
import { tooltipHtml } from '../../../src/renderer/charts/tooltip.ts'

export function task(partition: number, startMs: number, endMs: number, more: Partial<Task> = {}): Task {
  const runMs = endMs - startMs
  return { partition, worker: '0', status: 'ok', startMs, endMs, runMs, computeMs: runMs, ...more }
}

export function run(tasks: Task[], more: Partial<Run> = {}): Run {
  return { variant: 'map', status: 'ok', stages: [{ id: 0, attempt: 0, tasks }], ...more }
}

export function frame(runs: Run[], more: Partial<Frame> = {}): Frame {
  return { runs, colour: '#123456', theme: LIGHT, timeScale: 'shared', zoom: [0, 1], plotPx: 800, ...more }
}

function drawn(chart: Chart): Extract<Chart, { caption: string }> {
  if ('absent' in chart) throw new Error(`Nothing was drawn: ${chart.absent}`)
  return chart
}

export function captionOf(chart: Chart): string {
  return drawn(chart).caption
}

/** The data of every series with this name, or of all of them. */
export function dataOf(chart: Chart, name?: string): number[][] {
  const series = [drawn(chart).option.series ?? []].flat()
  return series
    .filter((one) => !name || one.name === name)
    .flatMap((one) => (one as Partial<BarSeries>).pieces?.() ?? (one.data as number[][]))
}

export function rangeOf(chart: Chart, axis: 'xAxis' | 'yAxis'): number[] {
  const [{ min, max }] = [drawn(chart).option[axis]].flat() as { min: number; max: number }[]
  return [min, max]
}

export function tooltipOf(chart: Chart, value: number[]): string {
  const { probe } = drawn(chart)
  if (probe) {
    const [[from, to], [, lanes]] = [rangeOf(chart, 'xAxis'), rangeOf(chart, 'yAxis')]
    const found = probe.near((value[0] + value[1]) / 2 - from, value[2] + 0.5, {
      width: to - from,
      height: lanes,
    })
    const { title, rows } = describeTask(found!)
    return tooltipHtml(title, rows)
  }
  const { formatter } = drawn(chart).option.tooltip as { formatter: (mark: unknown) => string }
  return formatter({ value })
}
