import type { Run, Task } from '../model/run.ts'
import { sum } from './statistics.ts'

export function tasksOf(run: Run): Task[] {
  return run.stages.flatMap(({ tasks }) => tasks)
}

/** The time of all tasks together, in the pass that the run shows. */
export function taskMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ runMs }) => runMs))
}

/** The part of that which went into setups and teardowns. */
export function setupMsOf(run: Run): number {
  return sum(tasksOf(run).map(({ setupMs = 0, teardownMs = 0 }) => setupMs + teardownMs))
}
