import { unseenBeside } from '../../model/evidence.ts'
import { stageFigures } from '../../analysis/stage-figures.ts'
import { sum } from '../../analysis/statistics.ts'
import { MAX_CORES } from '../../model/limits.ts'
import type { Run, Stage, Task } from '../../model/run.ts'
import { count, type Fields, fields, text } from './events.ts'
import { Executors, heapOf } from './executors.ts'
import { failureReasonOf } from './failure-reason.ts'
import { hasCachedRdd, housekeepingOf, operatorsOf } from './operators.ts'
import { QueryPlans } from './query-plans.ts'
import { Secrets } from './secrets.ts'
import { endedTask, reasonOf, startedTask } from './task-event.ts'

interface OpenStage {
  id: number
  attempt: number
  /** Of the latest event about it, reduced to what is kept. */
  about: {
    name?: string
    operators?: string[]
    cached?: true
    startMs?: number
    endMs?: number
    failure?: string
  }
  tasks: Map<unknown, Task>
  heapBytes?: number
}

const SQL = 'org.apache.spark.sql.execution.ui.'
const MAX_TEXT_LENGTH = 300

/** The time during which at least one of the spans is under way. */
function covered(spans: { startMs: number; endMs: number }[]): number {
  let [total, reached] = [0, -Infinity]
  for (const { startMs, endMs } of spans.toSorted((a, b) => a.startMs - b.startMs)) {
    total += Math.max(0, endMs - Math.max(startMs, reached))
    reached = Math.max(reached, endMs)
  }
  return total
}

/** Builds a run from an application's events. It keeps something of each task, and nothing of the events. */
export class Application {
  failedJobs = 0
  tasks = 0
  private readonly facts: {
    version?: string
    appId?: string
    appName?: string
    startedAt?: string
    ended: boolean
  } = {
    ended: false,
  }
  private readonly secrets = new Secrets()
  private readonly stages = new Map<string, OpenStage>()
  private readonly jobs = new Map<unknown, { startMs: number; endMs?: number }>()
  private readonly executors = new Executors()
  private readonly plans = new QueryPlans()
  private readonly jobOfStage = new Map<number, { query?: number; description?: string }>()
  private readonly failures = new Map<string, number>()
  private latestMs = 0

  readonly handlers: Record<string, (event: Fields) => void> = {
    SparkListenerLogStart: (event) => (this.facts.version = text(event['Spark Version'])),
    DBCEventLoggingListenerMetadata: (event) => (this.facts.version = text(event['Spark Version'])),
    SparkListenerApplicationStart: (event) =>
      Object.assign(this.facts, {
        appId: text(event['App ID']),
        appName: text(event['App Name']),
        startedAt: count(event.Timestamp, 1e14) ? new Date(Number(event.Timestamp)).toISOString() : undefined,
      }),
    SparkListenerApplicationEnd: () => (this.facts.ended = true),
    SparkListenerEnvironmentUpdate: (event) => {
      for (const [group, properties] of Object.entries(event))
        this.secrets.learn(fields(properties), group === 'Spark Properties')
    },
    SparkListenerExecutorAdded: (event) => this.executors.add(event),
    SparkListenerExecutorRemoved: (event) => this.executors.remove(event),
    SparkListenerStageExecutorMetrics: (event) => {
      const stage = this.stageOf(event)
      stage.heapBytes = Math.max(
        stage.heapBytes ?? 0,
        count(fields(event['Executor Metrics']).JVMHeapMemory) ?? 0,
      )
    },
    SparkListenerJobStart: (event) => {
      this.secrets.learn(fields(event.Properties), false)
      const properties = fields(event.Properties)
      const query = Number(properties['spark.sql.execution.id'])
      const job = {
        query: Number.isInteger(query) ? query : undefined,
        description: text(properties['spark.job.description'])?.slice(0, 200),
      }
      if (Array.isArray(event['Stage IDs']))
        for (const id of event['Stage IDs']) this.jobOfStage.set(Number(id), job)
      const startMs = this.seen(event['Submission Time'])
      if (startMs !== undefined) this.jobs.set(event['Job ID'], { startMs })
    },
    SparkListenerJobEnd: (event) => {
      Object.assign(this.jobs.get(event['Job ID']) ?? {}, { endMs: this.seen(event['Completion Time']) })
      if (fields(event['Job Result']).Result === 'JobFailed') this.failedJobs++
    },
    SparkListenerStageSubmitted: (event) => this.describeStage(fields(event['Stage Info'])),
    SparkListenerStageCompleted: (event) => {
      this.describeStage(fields(event['Stage Info']))
      this.plans.keepStage(fields(event['Stage Info']))
    },
    SparkListenerTaskStart: (event) => this.keep(event, startedTask(fields(event['Task Info']))),
    SparkListenerTaskEnd: (event) => {
      const reason = reasonOf(event)
      const earlier = this.stageOf(event).tasks.get(fields(event['Task Info'])['Task ID'])
      // A second end for a task that had succeeded, whose metrics must not count twice.
      if (reason === 'Resubmitted' && earlier?.spark) earlier.spark.resubmitted = true
      else this.keepEnded(event, endedTask(event, reason))
      this.tasks++
    },
    [`${SQL}SparkListenerSQLExecutionStart`]: (event) => this.plans.keepPlan(event),
    [`${SQL}SparkListenerSQLAdaptiveExecutionUpdate`]: (event) => this.plans.keepPlan(event),
    [`${SQL}SparkListenerDriverAccumUpdates`]: (event) => this.plans.keepDriverUpdates(event),
  }

  private seen(time: unknown): number | undefined {
    const ms = count(time) || undefined
    this.latestMs = Math.max(this.latestMs, ms ?? 0)
    return ms
  }

  private stageOf(keyed: Fields): OpenStage {
    const [id, attempt] = [count(keyed['Stage ID']) ?? 0, count(keyed['Stage Attempt ID']) ?? 0]
    let stage = this.stages.get(`${id}.${attempt}`)
    if (!stage) this.stages.set(`${id}.${attempt}`, (stage = { id, attempt, about: {}, tasks: new Map() }))
    return stage
  }

  private describeStage(info: Fields): void {
    const [startMs, endMs] = [this.seen(info['Submission Time']), this.seen(info['Completion Time'])]
    this.stageOf(info).about = {
      name: text(info['Stage Name']),
      operators: operatorsOf(info),
      cached: hasCachedRdd(info) || undefined,
      startMs,
      endMs,
      failure: text(info['Failure Reason']),
    }
  }

  private keep(event: Fields, task: Task): void {
    const { tasks } = this.stageOf(event)
    this.seen(task.endMs)
    if (task.status !== 'running' || !tasks.has(task.spark?.id)) tasks.set(task.spark?.id, task)
  }

  private keepEnded(event: Fields, task: Task): void {
    this.keep(event, task)
    if (task.status !== 'failed') return
    const reason = failureReasonOf(event)
    this.failures.set(reason, (this.failures.get(reason) ?? 0) + 1)
  }

  private safe(words: string): string {
    return this.secrets.hide(words.split('\n')[0]).slice(0, MAX_TEXT_LENGTH)
  }

  private finishStage(
    { id, attempt, about, tasks: byId, heapBytes = 0 }: OpenStage,
    originMs: number,
  ): Stage {
    const tasks = [...byId.values()].sort((a, b) => a.partition - b.partition || a.startMs - b.startMs)
    const startMs = this.startOf({ about, tasks: byId }) - originMs
    for (const task of tasks) {
      task.endMs = (task.status === 'running' ? this.latestMs : task.endMs) - originMs
      task.startMs -= originMs
      task.waitMs = Math.max(0, task.startMs - startMs)
    }
    const { name, operators = [], failure, endMs } = about
    const { query, description } = this.jobOfStage.get(id) ?? {}
    const status = failure !== undefined ? 'failed' : endMs === undefined ? 'running' : 'ok'
    return {
      id,
      attempt,
      name: name && this.safe(name),
      spark: {
        status,
        failure: failure && this.safe(failure),
        operators: operators.map((operator) => this.safe(operator)),
        cached: about.cached,
        query,
        housekeeping: housekeepingOf(description, name ?? '', operators, query !== undefined),
        peakHeapBytes:
          tasks.reduce((most, { spark }) => Math.max(most, spark?.executorHeapBytes ?? 0), heapBytes) ||
          undefined,
        startMs,
        endMs: (endMs ?? this.latestMs) - originMs,
        ...stageFigures(tasks),
      },
      tasks,
    }
  }

  private startOf({ about, tasks }: Pick<OpenStage, 'about' | 'tasks'>): number {
    return (
      about.startMs ??
      [...tasks.values()].reduce(
        (least, { startMs }) => Math.min(least, startMs),
        about.endMs ?? this.latestMs,
      )
    )
  }

  /** Keeps only what holds for the whole application. */
  forgetJobs(): void {
    for (const kept of [this.stages, this.jobs, this.plans, this.jobOfStage, this.failures]) kept.clear()
  }

  finish(log: string): Run {
    const open = [...this.stages.values()].sort((a, b) => a.id - b.id || a.attempt - b.attempt)
    const jobs = [...this.jobs.values()].map(({ startMs, endMs = this.latestMs }) => ({ startMs, endMs }))
    const originMs = [
      ...jobs.map(({ startMs }) => startMs),
      ...open.map((stage) => this.startOf(stage)),
    ].reduce((a, b) => Math.min(a, b), this.latestMs)
    const stages = open.map((stage) => this.finishStage(stage, originMs))
    // Not the application's lifetime, which for a notebook is mostly the time between its cells.
    const busyMs = covered([
      ...jobs.map(({ startMs, endMs }) => ({ startMs: startMs - originMs, endMs: endMs - originMs })),
      ...stages.flatMap(({ spark }) => spark ?? []),
    ])
    const total = (metric: string): number | undefined => {
      const known = stages.flatMap(({ spark }) => spark?.totals[metric] ?? [])
      return known.length > 0 ? count(sum(known), Number.MAX_SAFE_INTEGER) : undefined
    }
    const [read, written] = [total('inputRecords'), total('outputRecords')]
    const { version, appId, appName, startedAt, ended } = this.facts
    const cores = count(this.executors.cores, MAX_CORES) || undefined
    const failures = [...this.failures].map(([reason, tasks]) => ({ reason: this.safe(reason), tasks }))
    return {
      variant: appName ? this.safe(appName) : log,
      status: 'ok',
      evidence: ['tasks'],
      unseen: unseenBeside(
        ['tasks', 'sweep'],
        'A log cannot see inside your functions. Run or record the program.',
      ),
      failures: failures.length > 0 ? failures.sort((a, b) => b.tasks - a.tasks) : undefined,
      cores,
      heap: heapOf(stages),
      records: read === undefined || written === undefined ? undefined : { in: read, out: written },
      shuffledRecords: total('shuffleWriteRecords'),
      shuffledBytes: total('shuffleWriteBytes'),
      wallMs: busyMs > 0 ? { median: busyMs, samples: [busyMs] } : undefined,
      spark: {
        log,
        version,
        appId,
        appName: appName && this.safe(appName),
        ended,
        startedAt,
        cores,
        lostExecutors: this.executors.lost(),
        settings: this.secrets.settings,
        sqlPlans: this.plans.finish((words) => this.safe(words)),
      },
      stages,
    }
  }
}
