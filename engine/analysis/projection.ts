// Scales each measured task to more rows, and plays the tasks out on more cores.
import type { Projection, ProjectionTarget } from '../model/projection.ts'
import type { Run, Task } from '../model/run.ts'
import { countOf, formatCount } from '../model/units.ts'
import { isApplication, isBuiltin, tasksOf, workMsOf } from './run-totals.ts'
import { logTimeInterval } from './speedup.ts'
import { highest, sum } from './statistics.ts'

interface ScaledTask {
  /** How many such tasks there are: a measured task stands for several when there are more partitions. */
  copies: number
  ms: number
  /** The part of `ms` that does not grow with the rows. */
  fixedMs: number
  setups: number
  /** Open at the same time while it runs, and still open when it has ended. */
  open: number
  leaked: number
  heapBytes: number | undefined
}

/** Setups of a task that makes many grow with its rows. One or two are its fixed cost. */
const MAX_FIXED_SETUPS = 2

const MIN_WORK_MS = 20

function scale(task: Task, growth: number, copies: number, holdsInput: boolean): ScaledTask {
  const { fixedMs = 0, setupMs = 0, teardownMs = 0, setups = 0, teardowns = 0, setupTimeline, held } = task
  const runMs = task.fixedMs === undefined ? task.runMs : task.endMs - task.startMs - fixedMs
  const peakLiveHeapBytes = task.peakLiveHeapBytes ?? task.peakPythonHeapBytes
  const setupsGrow = setups > MAX_FIXED_SETUPS || (setups > 1 && setups === task.records?.in)
  const setupGrowth = setupsGrow ? growth : 1
  const openNow = setupTimeline?.setups.map((count, i) => count - setupTimeline.teardowns[i]) ?? []
  const leaked = (setups - teardowns) * setupGrowth
  // A longer task pays for its share of collections, whether or not the pass on show did.
  const owedGcMs = Math.max(0, (task.meanGcMs ?? 0) - (task.gcMs ?? 0)) * Math.max(0, growth - 1)
  const growing = held?.bytes ?? (holdsInput ? peakLiveHeapBytes : 0) ?? 0
  return {
    copies,
    ms:
      fixedMs +
      (setupMs + teardownMs) * setupGrowth +
      Math.max(0, runMs - setupMs - teardownMs) * growth +
      owedGcMs,
    fixedMs,
    setups: setups * setupGrowth,
    open: highest(openNow),
    leaked,
    heapBytes:
      peakLiveHeapBytes === undefined ? undefined : Math.max(0, peakLiveHeapBytes + growing * (growth - 1)),
  }
}

/** When the last task ends, if each core takes the next task as it comes free. */
function makespan(tasks: ScaledTask[], cores: number): number {
  const longest = highest(tasks.map(({ ms }) => ms))
  const count = sum(tasks.map(({ copies }) => copies))
  if (count <= cores) return longest
  if (tasks.some(({ copies }) => copies !== 1) || count * cores > 1e7) {
    // Equal tasks run in whole waves, and no stage is shorter than its longest task.
    return Math.max(
      longest,
      (sum(tasks.map(({ ms, copies }) => ms * copies)) / count) * Math.ceil(count / cores),
    )
  }
  const free = new Array<number>(cores).fill(0)
  for (const { ms } of tasks) free[free.indexOf(Math.min(...free))] += ms
  return highest(free)
}

/** These hold what they read from a shuffle, to combine or sort it. */
const HOLDING = ['groupByKey', 'join', 'sortBy', 'distinct', 'reduceByKey', 'aggregateByKey']

function scaleStages({ stages, plan }: Run, rowFactor: number, split: number): ScaledTask[][] {
  return stages
    .filter(({ tasks }) => tasks.length > 0)
    .map(({ id, tasks }) => {
      const holdsInput =
        plan?.steps.some(
          ({ stage, operator, detail }) =>
            stage === id &&
            HOLDING.includes(operator) &&
            !detail?.includes('write') &&
            detail !== 'sample keys',
        ) ?? false
      const copies = Math.max(split, 1 / tasks.length)
      return tasks.map((task) => scale(task, rowFactor / copies, copies, holdsInput))
    })
}

const hasFixedCosts = (run: Run): boolean => tasksOf(run).some(({ fixedMs }) => fixedMs !== undefined)

function projectRun(
  run: Run,
  target: ProjectionTarget,
  measured: { workers: number; partitions: number },
): Projection['runs'] {
  // DuckDB spreads its one task over threads of its own, so its tasks say nothing about cores.
  if (
    run.status !== 'ok' ||
    !run.wallMs ||
    run.wallMs.from === 'inspection' ||
    isBuiltin(run) ||
    isApplication(run)
  )
    return []
  const { rowFactor, cores, partitions = measured.partitions } = target
  const stages = scaleStages(run, rowFactor, partitions / measured.partitions)
  const replayedMs = sum(scaleStages(run, 1, 1).map((tasks) => makespan(tasks, measured.workers)))
  const tasks = stages.flat()
  const setups = sum(tasks.map(({ setups, copies }) => setups * copies))
  // A worker's shared resource is opened by one task and closed by another, so there is one for each core.
  const isShared = tasks.some(({ leaked }) => leaked < 0) || Boolean(run.python?.sharedSetups)
  const busiest = highest(stages.map((stage) => Math.min(cores, sum(stage.map(({ copies }) => copies)))))
  const leaked = sum(tasks.map(({ leaked, copies }) => leaked * copies))
  const heaps = tasks.flatMap(({ heapBytes }) => heapBytes ?? [])
  // Whatever the tasks do not explain of the measured time, such as handing them out, stays as it was.
  const betweenMs = Math.max(0, run.wallMs.median - replayedMs)
  const spanOf = (of: (task: ScaledTask) => number): number =>
    betweenMs +
    sum(
      stages.map((stage) =>
        makespan(
          stage.map((task) => ({ ...task, ms: of(task) })),
          cores,
        ),
      ),
    )
  const wallMs = spanOf(({ ms }) => ms)
  const doubt = Math.exp(logTimeInterval(run.wallMs).halfWidth)
  const openAtOnce = leaked > 0 && !isShared ? leaked : busiest * highest(tasks.map(({ open }) => open))
  return [
    {
      variant: run.variant,
      wallMs,
      lowMs: wallMs / doubt,
      highMs: wallMs * doubt,
      ...(hasFixedCosts(run) && { fixedMs: spanOf(({ fixedMs }) => fixedMs) }),
      setups: run.setups === undefined ? undefined : Math.round(isShared ? busiest * stages.length : setups),
      openAtOnce: run.setups === undefined ? undefined : Math.round(openAtOnce),
      taskHeapBytes: heaps.length > 0 ? Math.round(highest(heaps)) : undefined,
    },
  ]
}

export function project(
  runs: Run[],
  target: ProjectionTarget,
  measured: { workers: number; partitions: number },
): Projection {
  const partitions = target.partitions ?? measured.partitions
  return {
    target,
    runs: runs.flatMap((run) => projectRun(run, target, measured)),
    assumptions: [
      'Each record costs what it did here, on cores as fast as these, and the data is as skewed as here.',
      partitions < target.cores
        ? `With ${countOf(partitions, 'partition')}, only ${formatCount(partitions)} of the ${formatCount(target.cores)} cores have work.`
        : `The data is in ${countOf(partitions, 'partition')}.`,
      'A database or service takes the extra load without slowing down.',
      'Memory that a task holds grows in step with its rows, and nothing more spills.',
      runs.some(hasFixedCosts)
        ? "Spark's fixed cost for each task stays as measured, and only the time inside Python grows with the rows."
        : "Spark's own costs for scheduling, serialising and the network are left out.",
      ...(runs.some((run) => run.wallMs && workMsOf(run) < MIN_WORK_MS)
        ? [
            `What grows took under ${MIN_WORK_MS} ms here, and much of that is starting up. The time is then an upper bound: measure more rows.`,
          ]
        : []),
    ],
  }
}
