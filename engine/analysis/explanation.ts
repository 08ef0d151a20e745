// Where the slower of two runs spends its extra time.
import type { Run, Task } from '../model/run.ts'
import { formatMs, listOf } from '../model/units.ts'
import { taskMsOf, tasksOf } from './run-totals.ts'
import { sum } from './statistics.ts'
import { timingOf } from './timing.ts'

/** A smaller share of the difference is left in the rest. */
const WORTH_NAMING = 0.05
/** The derived variants that call the same `transform` as `map` does, on a resource that they keep. */
const TWINS_OF_MAP = ['mapPartitions', 'map-shared']

const PARTS: [name: string, of: (task: Task) => number][] = [
  ['setups and teardowns', ({ setupMs = 0, teardownMs = 0 }) => setupMs + teardownMs],
  ['the first use and the collection of each fresh resource', ({ firstUseMs = 0 }) => firstUseMs],
  ["Spark's fixed cost for each task", ({ runMs, pythonMs = runMs }) => runMs - pythonMs],
  ['shuffling', ({ shuffleMs = 0, pythonMs }) => (pythonMs ? 0 : shuffleMs)],
  // The collections of a task with `firstUseMs` are inside that, and the JVM's fall within the other parts.
  [
    'collecting garbage',
    ({ gcMs = 0, computeMs = 0, firstUseMs, pythonMs }) =>
      firstUseMs || pythonMs ? 0 : Math.min(gcMs, computeMs),
  ],
]

const totalOf = (run: Run, of: (task: Task) => number): number => sum(tasksOf(run).map(of))

/** The time in the job's own code. On Spark, `computeMs` also holds the task's fixed cost. */
function workOf({ computeMs = 0, pythonMs, setupMs = 0, teardownMs = 0 }: Task): number {
  return pythonMs === undefined ? computeMs : Math.max(0, pythonMs - setupMs - teardownMs)
}

/**
 * A resource often finishes its setup on first use, and costs time again when it is collected. Neither is inside the
 * call of `setup`. Both show as the time that the same function takes on fresh resources, beyond its time on a kept one.
 */
export function withFirstUse(run: Run, runs: Run[]): Run {
  const twin = runs.find(({ variant }) => TWINS_OF_MAP.includes(variant))
  const records = run.records?.in
  if (run.variant !== 'map' || !twin?.setups || !records || run.setups !== records) return run
  if (twin.setups === records || twin.records?.in !== records || timingOf(run, twin).time !== 'faster')
    return run
  const share = 1 - totalOf(twin, workOf) / totalOf(run, workOf)
  if (!(share > WORTH_NAMING)) return run
  const withShare = (task: Task): Task => ({ ...task, firstUseMs: Number((share * workOf(task)).toFixed(4)) })
  return { ...run, stages: run.stages.map((stage) => ({ ...stage, tasks: stage.tasks.map(withShare) })) }
}

export function explanationOf(a: Run, b: Run): string | undefined {
  if (a.status !== 'ok' || b.status !== 'ok') return undefined
  const [slower, faster] = (a.wallMs?.median ?? 0) > (b.wallMs?.median ?? 0) ? [a, b] : [b, a]
  const gapMs = taskMsOf(slower) - taskMsOf(faster)
  if (gapMs <= 0)
    return `The tasks of ${slower.variant} take no longer in all, so it loses its time between them: to idle workers, or to waiting for the slowest.`
  const parts = PARTS.map(([name, of]) => ({ name, ms: totalOf(slower, of) - totalOf(faster, of) })).filter(
    ({ ms }) => ms > WORTH_NAMING * gapMs,
  )
  const restMs = gapMs - sum(parts.map(({ ms }) => ms))
  const named = parts.map(({ name, ms }) => `${formatMs(ms)} in ${name}`)
  if (restMs > WORTH_NAMING * gapMs)
    named.push(
      parts.length > 0 ? `${formatMs(restMs)} in its other work` : 'all of it in its work on the records',
    )
  const saved = restMs < -WORTH_NAMING * gapMs ? `, less ${formatMs(-restMs)} that it saves elsewhere` : ''
  return `In the pass shown, the tasks of ${slower.variant} take ${formatMs(gapMs)} longer than those of ${faster.variant}: ${listOf(named)}${saved}.`
}
