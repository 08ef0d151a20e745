// Marks that pick out tasks: what a finding points at, and the slowest of a crowd.
import type { CustomSeriesOption, ScatterSeriesOption } from 'echarts'
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Run } from '../../../engine/model/run.ts'
import type { Span } from './chart.ts'
import type { Theme } from './palette.ts'
import type { Lanes } from './task-bars.ts'
import { taskIndex } from './task-index.ts'

export interface TaskPlace {
  stage?: number
  partition?: number
}

const GAP_PX = 3

/** Among thousands of slivers, the slowest may be only a pixel longer than the rest. */
export function slowestMark(run: Run, lanes: Lanes, [from, to]: Span, theme: Theme): ScatterSeriesOption[] {
  const { tasks, slowest } = taskIndex(run)
  const task = tasks[slowest]
  if (task.endMs < from || task.startMs > to) return []
  const middleMs = (Math.max(from, task.startMs) + Math.min(to, task.endMs)) / 2
  return [
    {
      type: 'scatter',
      name: 'slowest',
      data: [[middleMs, lanes.of(task) + 0.5]],
      silent: true,
      z: 4,
      symbol: 'triangle',
      symbolRotate: 180,
      symbolSize: 9,
      symbolOffset: [0, -7],
      itemStyle: { color: theme.text, borderColor: theme.surface, opacity: 1 },
    },
  ]
}

/** A ring. The one data item is [from, to, first lane, the lane after the last]. */
export function taskMark(
  run: Run,
  { stage, partition }: TaskPlace,
  lanes: Lanes,
  theme: Theme,
): CustomSeriesOption[] {
  // A partition's number alone does not say which stage's task is meant.
  if (stage === undefined && (partition === undefined || run.stages.length > 1)) return []
  const tasks = run.stages
    .filter(({ id }) => stage === undefined || id === stage)
    .flatMap((one) => one.tasks)
    .filter((task) => partition === undefined || task.partition === partition)
  if (tasks.length === 0) return []
  const lowest = (values: number[]): number => values.reduce((a, b) => Math.min(a, b))
  const rows = tasks.map((task) => lanes.of(task))
  const [fromMs, toMs] = [
    lowest(tasks.map(({ startMs }) => startMs)),
    highest(tasks.map(({ endMs }) => endMs)),
  ]
  const [first, after] = [lowest(rows), highest(rows) + 1]
  return [
    {
      type: 'custom',
      name: 'marked',
      data: [[fromMs, toMs, first, after]],
      silent: true,
      clip: true,
      z: 5,
      encode: { x: [0, 1], y: [2, 3] },
      renderItem: (_, api) => {
        const [left, top] = api.coord([fromMs, first])
        const [right, bottom] = api.coord([toMs, after])
        const height = Math.max(bottom - top, 2 * GAP_PX)
        return {
          type: 'rect',
          shape: {
            x: left - GAP_PX,
            y: (top + bottom - height) / 2,
            width: right - left + 2 * GAP_PX + 2,
            height,
            r: 3,
          },
          style: { fill: 'none', stroke: theme.text, lineWidth: 2 },
        }
      },
    },
  ]
}
