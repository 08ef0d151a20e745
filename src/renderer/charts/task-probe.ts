// Finds the task under the pointer. A near miss counts, since a bar can be two pixels across.
import type { Run, Task } from '../../../engine/model/run.ts'
import type { Span } from './chart.ts'
import type { Bar, Lanes } from './task-bars.ts'
import { runningAt, type StagedTask } from './task-index.ts'
import { valueAt } from './zoom.ts'

export interface TaskProbe {
  /** Of the plot, within the chart. */
  topPx: number
  /** `x` and `y` are pixels from the plot's top left. */
  near(x: number, y: number, plot: { width: number; height: number }): StagedTask | undefined
  longestAt(place: number): StagedTask | undefined
  /** In shares of the plot. Absent when the task is outside the zoom. */
  boxOf(task: Task): { x: Span; y: Span } | undefined
}

const REACH_PX = 6

const distance = (point: number, from: number, to: number): number => Math.max(0, from - point, point - to)

export function taskProbe(run: Run, bars: Bar[], lanes: Lanes, span: Span, topPx: number): TaskProbe {
  const placeOf = (ms: number): number => Math.min(1, Math.max(0, (ms - span[0]) / (span[1] - span[0])))
  const boxOf: TaskProbe['boxOf'] = (task) =>
    task.endMs < span[0] || task.startMs > span[1]
      ? undefined
      : {
          x: [placeOf(task.startMs), placeOf(task.endMs)],
          y: [lanes.of(task) / lanes.count, (lanes.of(task) + 1) / lanes.count],
        }
  return {
    topPx,
    boxOf,
    longestAt: (place) => runningAt(run, valueAt(span, place)).longest,
    near(x, y, { width, height }) {
      let [best, leastPx]: [Bar | undefined, number] = [undefined, REACH_PX]
      for (const bar of bars) {
        const box = boxOf(bar.task)
        if (!box) continue
        const px = Math.hypot(
          distance(x, box.x[0] * width, box.x[1] * width),
          distance(y, box.y[0] * height, box.y[1] * height),
        )
        if (px < leastPx) [best, leastPx] = [bar, px]
      }
      return best
    },
  }
}
