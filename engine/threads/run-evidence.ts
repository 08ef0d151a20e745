// Joins to the pass that a run shows what only other passes could see.
import { placeIn } from '../jobs/place.ts'
import type { Plan } from '../model/plan.ts'
import type { Run, Stage, Task } from '../model/run.ts'
import type { PassLog } from './pass-log.ts'

const MOST_SIGNS = 100

function byPartition(stages: Stage[]): Map<number, Task>[] {
  return stages.map(({ tasks }) => new Map(tasks.map((task) => [task.partition, task])))
}

/** Each task with what the inspection pass saw of it, and its shortest time in any of the `timed` passes. */
export function withEvidence(stages: Stage[], inspection: PassLog | undefined, timed: PassLog[]): Stage[] {
  const inspected = byPartition(inspection?.stages ?? [])
  const others = timed.map((log) => byPartition(log.stages))
  return stages.map((stage, index) => ({
    ...stage,
    tasks: stage.tasks.map((task) => {
      const { peakLiveHeapBytes, peakUsedHeapBytes, held, hotKey } =
        inspected[index]?.get(task.partition) ?? task
      const times = others.flatMap((pass) => pass[index]?.get(task.partition) ?? []).map(workMs)
      const leastWorkMs = times.length > 1 ? times.reduce((a, b) => Math.min(a, b)) : undefined
      return { ...task, peakLiveHeapBytes, peakUsedHeapBytes, held, hotKey, leastWorkMs }
    }),
  }))
}

function workMs({ computeMs = 0, shuffleMs = 0 }: Task): number {
  return Math.round((computeMs + shuffleMs) * 1e4) / 1e4
}

export function signsOf(inspection: PassLog | undefined, modulePath: string): Run['signs'] {
  if (!inspection?.signs.length) return undefined
  return inspection.signs
    .toSorted((a, b) => (a.step ?? 0) - (b.step ?? 0) || a.partition - b.partition)
    .filter((sign, i) => i < MOST_SIGNS || sign.kind === 'used-after-close')
    .map(({ stack, ...sign }) => ({ ...sign, place: placeIn(stack, modulePath) }))
}

/** Each step with the line of the job that added it. */
export function withPlaces(
  plan: Plan | undefined,
  log: PassLog | undefined,
  modulePath: string,
): Plan | undefined {
  return (
    plan && {
      ...plan,
      steps: plan.steps.map((step) => ({ ...step, place: placeIn(log?.sites[step.id], modulePath) })),
    }
  )
}
