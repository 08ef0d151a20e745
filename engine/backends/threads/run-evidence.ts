// Joins to the pass that a run shows what only other passes could see.
import { sitesOf, withShownTimes } from '../../analysis/sites.ts'
import { mean } from '../../analysis/statistics.ts'
import { placeIn, sitePlaceIn } from './job/place.ts'
import type { Plan } from '../../model/plan.ts'
import type { Run, Stage, Task } from '../../model/run.ts'
import { JOB_SETUP } from '../../model/job-outline.ts'
import type { VariantSpec } from './protocol.ts'
import type { PassLog } from './pass-log.ts'
import { roundMs } from './shared-state.ts'

const MAX_MISUSES = 100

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
      const twins = others.flatMap((pass) => pass[index]?.get(task.partition) ?? [])
      const [times, pauses] = [twins.map(workMs), twins.flatMap(({ meanGcMs }) => meanGcMs ?? [])]
      const meanGcMs = pauses.length > 1 ? roundMs(mean(pauses)) : undefined
      const leastWorkMs = times.length > 1 ? times.reduce((a, b) => Math.min(a, b)) : undefined
      return { ...task, peakLiveHeapBytes, peakUsedHeapBytes, held, hotKey, leastWorkMs, meanGcMs }
    }),
  }))
}

function workMs({ computeMs = 0, shuffleMs = 0 }: Task): number {
  return roundMs(computeMs + shuffleMs)
}

export function misusesOf(inspection: PassLog | undefined, modulePath: string): Run['signs'] {
  if (!inspection?.misuses.length) return undefined
  return inspection.misuses
    .toSorted((a, b) => (a.step ?? 0) - (b.step ?? 0) || a.partition - b.partition)
    .filter((misuse, i) => i < MAX_MISUSES || misuse.kind !== inspection.misuses[0].kind)
    .map(({ stack, ...misuse }) => ({
      ...misuse,
      place: placeIn(stack || inspection.stacks[misuse.step ?? -1], modulePath),
    }))
}

/** The sites of the inspection pass. The job's own setups take their times from `stages`, as the table and the chart do. */
export function placedSites(
  { counts }: PassLog,
  stages: Stage[],
  { modulePath, setupPlace }: VariantSpec,
): Run['sites'] {
  const sites = sitesOf(
    counts.flatMap(({ sites }) =>
      sites.map(({ stack, ...tally }) => ({
        ...tally,
        place: sitePlaceIn(stack, modulePath) ?? (tally.call === JOB_SETUP ? setupPlace : undefined),
      })),
    ),
  )
  return withShownTimes(sites, stages)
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
      steps: plan.steps.map((step) => ({ ...step, place: placeIn(log?.stacks[step.id], modulePath) })),
    }
  )
}
