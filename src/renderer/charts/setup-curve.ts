import type { Run } from '../../../engine/model/run.ts'
import { tasksOf } from '../../../engine/analysis/run-totals.ts'

/** Running totals over all tasks, in time order, from the start of the pass. */
export interface SetupCurve {
  atMs: number[]
  setups: number[]
  teardowns: number[]
  open: number[]
}

// Every chart of the row needs every run's curve for its axes, again at each zoom.
const curves = new WeakMap<Run, SetupCurve>()

/** Absent when no task recorded when its setups happened. */
export function setupCurve(run: Run): SetupCurve | undefined {
  const known = curves.get(run)
  if (known) return known
  const timelines = tasksOf(run).flatMap((task) => task.setupTimeline ?? [])
  if (timelines.length === 0) return undefined

  const steps = timelines.flatMap(({ atMs, setups, teardowns }) =>
    atMs.map((ms, index) => ({
      ms,
      setups: setups[index] - (setups[index - 1] ?? 0),
      teardowns: teardowns[index] - (teardowns[index - 1] ?? 0),
    })),
  )
  steps.sort((a, b) => a.ms - b.ms)

  const curve: SetupCurve = { atMs: [0], setups: [0], teardowns: [0], open: [0] }
  let setups = 0
  let teardowns = 0
  steps.forEach((step, index) => {
    setups += step.setups
    teardowns += step.teardowns
    // One task's close and the next one's open can share an instant; they were never open together.
    if (steps[index + 1]?.ms === step.ms) return
    curve.atMs.push(step.ms)
    curve.setups.push(setups)
    curve.teardowns.push(teardowns)
    curve.open.push(setups - teardowns)
  })
  curves.set(run, curve)
  return curve
}
