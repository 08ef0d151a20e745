// A run's tasks as columns, made once. A zoom then scans plain numbers and touches only the tasks that it draws.
import type { Run, Stage, Task } from '../../../engine/model/run.ts'
import type { Span } from './chart.ts'

export interface StagedTask {
  task: Task
  stage: Stage
}

export interface TaskIndex {
  tasks: Task[]
  /** For each task, its place in `run.stages`. */
  stage: Uint32Array
  queuedMs: Float64Array
  startMs: Float64Array
  endMs: Float64Array
  partition: Uint32Array
  /** For each task, its place in `workers`. */
  worker: Uint32Array
  failed: Uint8Array
  /** For each task, the place in PHASES of what it mostly did. */
  mainPhase: Uint8Array
  workers: string[]
  /** For each stage, from its first wait to its last end. */
  stageSpans: Span[]
  passEndMs: number
  partitions: number
  /** The place of the task that lasted longest. */
  slowest: number
  has: Record<'failed' | 'sampled' | 'setup' | 'firstUse' | 'shuffle' | 'unsplit', boolean>
}

export const PHASES = ['unsplit', 'setup', 'firstUse', 'compute', 'teardown', 'shuffle'] as const

function mainPhaseOf({
  startMs,
  endMs,
  setupMs = 0,
  firstUseMs = 0,
  computeMs = 0,
  teardownMs = 0,
  shuffleMs = 0,
}: Task): number {
  const splitMs = setupMs + computeMs + teardownMs + shuffleMs
  const lengths = [
    endMs - startMs - splitMs,
    setupMs,
    firstUseMs,
    computeMs - firstUseMs,
    teardownMs,
    shuffleMs,
  ]
  return lengths.reduce((most, ms, phase) => (ms > lengths[most] ? phase : most), 0)
}

const indexes = new WeakMap<Run, TaskIndex>()

function build({ stages }: Run): TaskIndex {
  const count = stages.reduce((total, { tasks }) => total + tasks.length, 0)
  const tasks = new Array<Task>(count)
  const [queuedMs, startMs, endMs] = [0, 1, 2].map(() => new Float64Array(count))
  const [stage, partition, worker] = [0, 1, 2].map(() => new Uint32Array(count))
  const [failed, mainPhase] = [0, 1].map(() => new Uint8Array(count))
  const workers = new Map<string, number>()
  const has = { failed: false, sampled: false, setup: false, firstUse: false, shuffle: false, unsplit: false }
  let [at, slowest, partitions, passEndMs] = [0, 0, 0, 0]
  const stageSpans = stages.map((one, place): Span => {
    let [fromMs, toMs] = [Infinity, 0]
    for (const task of one.tasks) {
      if (!workers.has(task.worker)) workers.set(task.worker, workers.size)
      tasks[at] = task
      stage[at] = place
      queuedMs[at] = task.startMs - (task.waitMs ?? 0)
      startMs[at] = task.startMs
      endMs[at] = task.endMs
      partition[at] = task.partition
      worker[at] = workers.get(task.worker)!
      mainPhase[at] = mainPhaseOf(task)
      if (task.status === 'failed') failed[at] = 1
      if (task.endMs - task.startMs > endMs[slowest] - startMs[slowest]) slowest = at
      if (task.setupSampled) has.sampled = true
      if (task.setupMs || task.teardownMs) has.setup = true
      if (task.firstUseMs) has.firstUse = true
      if (task.shuffleMs) has.shuffle = true
      if (task.computeMs === undefined) has.unsplit = true
      partitions = Math.max(partitions, task.partition + 1)
      fromMs = Math.min(fromMs, queuedMs[at])
      toMs = Math.max(toMs, task.endMs)
      at++
    }
    passEndMs = Math.max(passEndMs, toMs)
    return [fromMs, toMs]
  })
  has.failed = failed.includes(1)
  const columns = { tasks, stage, queuedMs, startMs, endMs, partition, worker, failed, mainPhase }
  return { ...columns, workers: [...workers.keys()], stageSpans, passEndMs, partitions, slowest, has }
}

export function taskIndex(run: Run): TaskIndex {
  if (!indexes.has(run)) indexes.set(run, build(run))
  return indexes.get(run)!
}

export function taskAt(run: Run, at: number): StagedTask {
  const index = taskIndex(run)
  return { task: index.tasks[at], stage: run.stages[index.stage[at]] }
}

/** The last attempt at the same partition of the stage with the same number. */
export function counterpartIn(run: Run, { task, stage }: StagedTask): StagedTask | undefined {
  if (run.stages.includes(stage)) return { task, stage }
  const twin = run.stages.findLast(({ id }) => id === stage.id)
  const found = twin?.tasks.findLast(({ partition }) => partition === task.partition)
  return twin && found && { task: found, stage: twin }
}

/** How many tasks are running at `ms`, and the longest of them. */
export function runningAt(run: Run, ms: number): { count: number; longest?: StagedTask } {
  const { startMs, endMs } = taskIndex(run)
  let [count, best] = [0, -1]
  for (let at = 0; at < startMs.length; at++) {
    if (startMs[at] > ms || endMs[at] < ms) continue
    count++
    if (best < 0 || endMs[at] - startMs[at] > endMs[best] - startMs[best]) best = at
  }
  return { count, longest: best < 0 ? undefined : taskAt(run, best) }
}
