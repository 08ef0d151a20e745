import type { Run } from '../../../engine/model/run.ts'
import { taskIndex } from './task-index.ts'

/** Running totals over all tasks, in time order, from the start of the pass. */
export interface SetupCurve {
  atMs: number[]
  setups: number[]
  teardowns: number[]
  open: number[]
  /** The highest of each column. */
  most: Record<'setups' | 'teardowns' | 'open', number>
}

// Every chart of the row needs every run's curve for its axes, again at each zoom.
const curves = new WeakMap<Run, SetupCurve | undefined>()

function build(run: Run): SetupCurve | undefined {
  const { tasks } = taskIndex(run)
  if (!tasks.some((task) => task.setupTimeline)) return undefined
  const [stepMs, opened, closed]: number[][] = [[], [], []]
  for (const { setupTimeline } of tasks) {
    if (!setupTimeline) continue
    const { atMs, setups, teardowns } = setupTimeline
    for (let at = 0; at < atMs.length; at++) {
      stepMs.push(atMs[at])
      opened.push(setups[at] - (at > 0 ? setups[at - 1] : 0))
      closed.push(teardowns[at] - (at > 0 ? teardowns[at - 1] : 0))
    }
  }
  // Tasks start nearly in order, which an array's own sort makes use of.
  const order = stepMs.map((_, step) => step).sort((a, b) => stepMs[a] - stepMs[b])

  const most = { setups: 0, teardowns: 0, open: 0 }
  const curve: SetupCurve = { atMs: [0], setups: [0], teardowns: [0], open: [0], most }
  order.forEach((step, index) => {
    most.setups += opened[step]
    most.teardowns += closed[step]
    // One task's close and the next one's open can share an instant; they were never open together.
    if (index + 1 < order.length && stepMs[order[index + 1]] === stepMs[step]) return
    curve.atMs.push(stepMs[step])
    curve.setups.push(most.setups)
    curve.teardowns.push(most.teardowns)
    curve.open.push(most.setups - most.teardowns)
    most.open = Math.max(most.open, most.setups - most.teardowns)
  })
  return curve
}

/** Absent when no task recorded when its setups happened. */
export function setupCurve(run: Run): SetupCurve | undefined {
  if (!curves.has(run)) curves.set(run, build(run))
  return curves.get(run)
}
