import { sum } from '../../analysis/statistics.ts'
import { type LiveTasks, liveTask } from '../../model/live.ts'
import type { Plan } from '../../model/plan.ts'
import type { Misuse, Stage, Task } from '../../model/run.ts'
import { placeIn } from './job/place.ts'
import type { Counts, Failure, FromExecutor, HeapReading, OutputTrace, RunningTask } from './protocol.ts'
import { roundMs } from './shared-state.ts'

/** All that one pass has reported so far. It is kept outside the variant's process, so it outlives a kill. */
export class PassLog {
  /** Set when the pass finished. */
  wallMs: number | undefined
  elapsedMs = 0
  /** When it last read a record or finished a task. */
  movedAtMs = 0
  plan: Plan | undefined
  /** The output of an action that ends on the driver. */
  merged: { records: number; trace?: OutputTrace } | undefined
  /** By step, the stack of the code that added it. */
  stacks: string[] = []
  readonly misuses: (Misuse & { stack?: string })[] = []
  readonly counts: Counts[] = []
  readonly failures: Failure[] = []
  readonly heap = new Map<number, HeapReading[]>()
  readonly traces: { partition: number; trace: OutputTrace }[] = []
  /** The tasks that ended in the latest update. */
  latest: LiveTasks['tasks'] = []
  private readonly begun: Stage[] = []
  private running: RunningTask[] = []
  private due = { tasks: 1, stages: 1 }

  private readonly placeOf: (stack: string | undefined) => string | undefined

  constructor(modulePath = '') {
    this.placeOf = (stack) => placeIn(stack, modulePath)
  }

  add({ events, running, elapsedMs }: FromExecutor & { type: 'update' }): void {
    const before = this.fraction
    this.latest = []
    for (const event of events) {
      if (event.type === 'plan') {
        this.plan = event.plan
        this.stacks = event.stacks
        this.due.stages = event.stages
      } else if (event.type === 'stage') {
        this.begun.push({ ...event.stage, tasks: [] })
        this.due.tasks = event.tasks
      } else if (event.type === 'merged') this.merged = event
      else if (event.type === 'misuse') this.misuses.push(event.misuse)
      else if (event.type === 'pauses') this.addPauses(String(event.worker), event.pauses)
      else if (event.type === 'counts') this.counts.push(event.counts)
      else if (event.type === 'task') {
        const { held } = event.task
        if (held) held.place = this.placeOf(held.place)
        this.begun[event.stage].tasks.push(event.task)
        this.latest.push(liveTask(event.task, event.stage))
        if (event.trace) this.traces.push({ partition: event.task.partition, trace: event.trace })
      } else if (event.type === 'heap') {
        if (!this.heap.has(event.worker)) this.heap.set(event.worker, [])
        this.heap.get(event.worker)?.push(event.reading)
      } else if (event.type === 'failure') this.failures.push(event.failure)
    }
    this.running = running
    this.elapsedMs = elapsedMs ?? this.elapsedMs
    if (this.fraction !== before) this.movedAtMs = this.elapsedMs
  }

  /** A worker's tasks are here in the order that it ran them, and so are its pauses. */
  private addPauses(worker: string, pauses: { atMs: number; ms: number }[]): void {
    let next = 0
    const own = this.begun.flatMap(({ tasks }) => tasks).filter((task) => task.worker === worker)
    for (const task of own) {
      let ms = 0
      for (; next < pauses.length && pauses[next].atMs < task.endMs; next++) {
        if (pauses[next].atMs >= task.startMs) ms += pauses[next].ms
      }
      task.gcMs = roundMs(Math.min(ms, task.runMs))
    }
    const betweenMs = sum(pauses.map(({ ms }) => ms)) - sum(own.map(({ gcMs = 0 }) => gcMs))
    const ownMs = sum(own.map(({ runMs }) => runMs)) || 1
    for (const task of own)
      task.meanGcMs = roundMs((task.gcMs ?? 0) + (Math.max(0, betweenMs) * task.runMs) / ownMs)
  }

  get stageCount(): number {
    return this.due.stages
  }

  /** How much of the pass is done, from 0 to 1, counting its stages as equal. */
  get fraction(): number {
    const tasks = this.running.reduce(
      (sum, { fraction }) => sum + fraction,
      this.begun.at(-1)?.tasks.length ?? 0,
    )
    const stages = Math.max(0, this.begun.length - 1) + tasks / Math.max(1, this.due.tasks)
    return Math.min(1, stages / this.due.stages)
  }

  /** Of several failures, that of the first partition, so the same job reports the same error. */
  get failure(): Failure | undefined {
    return this.failures.toSorted((a, b) => (a.partition ?? -1) - (b.partition ?? -1))[0]
  }

  /** Tasks in partition order. One that never ended failed if a failure names it, and was killed if not. */
  get stages(): Stage[] {
    const unfinished = this.running.map(({ task }): Task => {
      const failed = this.failures.some(({ partition }) => partition === task.partition)
      return { ...task, status: failed ? 'failed' : 'killed' }
    })
    return this.begun.map((stage) => {
      const tasks = stage === this.begun.at(-1) ? [...stage.tasks, ...unfinished] : stage.tasks
      return { ...stage, tasks: tasks.toSorted((a, b) => a.partition - b.partition) }
    })
  }
}
