import { toJsonText } from '../datasets/json-text.ts'
import type { Job } from '../jobs/api.ts'
import { describeThrown } from '../jobs/place.ts'
import type { Task } from '../model/run.ts'
import { formatBytes } from '../model/units.ts'
import { type Consumer, type Cursor, drain, END, isThenable } from '../rdd/cursor.ts'
import type { RddNode, Source, TaskScope } from '../rdd/node.ts'
import { DatasetCursor, type ReaderPool, TaskKilled } from './dataset-cursor.ts'
import { HeapLimitPassed, type HeapProbe } from './probes/heap-probe.ts'
import { OrderProbe } from './probes/order-probe.ts'
import { SetupProbe } from './probes/setup-probe.ts'
import type { Failure, OutputTrace, PassSpec, VariantSpec } from './protocol.ts'
import { now, roundMs, type SharedState, Slot } from './shared-state.ts'
import { CountingSink, FileSink, InspectingSink, outputPath, type Sink } from './sinks.ts'

/** What all of a worker's tasks in one stage have in common. */
export interface StageScope {
  spec: VariantSpec
  pass: PassSpec
  worker: number
  shared: SharedState
  readers: ReaderPool
  open: () => unknown
  close: NonNullable<Job['teardown']>
  heap: HeapProbe | undefined
  node: RddNode
  /** The variant gives one output for each input, in order. */
  oneToOne: boolean
  passStart: number
  stageStart: number
}

export interface TaskOutcome {
  task: Task
  trace?: OutputTrace
  failure?: Failure
}

const MAX_RECORD_LENGTH = 1000

/** Shares a budget of chart points among a stage's tasks. */
function pointsPerTask(total: number, tasks: number, most: number): number {
  return Math.max(4, Math.min(most, Math.floor(total / tasks)))
}

/** One partition of one stage, from its first record to its last completion hook. */
export class RunningTask implements TaskScope {
  readonly partition: number
  readonly setups: SetupProbe
  private readonly stage: StageScope
  private readonly counters: Float64Array
  private readonly order: OrderProbe | undefined
  private readonly hooks: (() => unknown)[] = []
  private source: Source | undefined
  private failure: Failure | 'killed' | undefined

  constructor(stage: StageScope, partition: number) {
    const { shared, node, open, close, passStart } = stage
    this.stage = stage
    this.partition = partition
    this.counters = shared.counters[stage.worker]
    const points = pointsPerTask(2048, node.partitions, 48)
    this.setups = new SetupProbe({
      open,
      close,
      counters: this.counters,
      passStart,
      points,
      landmark: () => this.landmark(),
    })
    if (stage.pass.kind !== 'inspection') return
    const origins = {
      origin: () => this.source?.origin() ?? 0,
      inputEnded: () => this.source?.ended ?? false,
      arrived: () => shared.arrived(),
    }
    this.order = new OrderProbe(origins, pointsPerTask(1200, node.partitions, 1200), stage.oneToOne)
  }

  open(node: RddNode, partition: number): Cursor {
    return node.compute(partition, this)
  }

  counted<F>(_node: RddNode, f: F): F {
    return f
  }

  readDataset(partition: number): Cursor {
    const { readers, shared, spec } = this.stage
    const bound = (index: number): number => Math.floor((index * readers.dataset.rows) / spec.partitions)
    const reader = readers.take()
    this.onCompletion(() => readers.giveBack(reader))
    return this.read(new DatasetCursor(reader, bound(partition), bound(partition + 1), this.counters, shared))
  }

  private read(source: Source): Cursor {
    const { order } = this
    const { heap } = this.stage
    this.source = source
    this.counters[Slot.recordsDue] += source.size
    if (!heap) return source
    order?.expect(source.size)
    let [first, ended] = [true, false]
    const pull = (): unknown => {
      heap.tick()
      const record = source.pull()
      if (typeof record !== 'symbol') order?.read(record)
      if (first || (!ended && source.ended)) heap.landmark()
      first = false
      ended = record === END
      return record
    }
    return { pull }
  }

  onCompletion(hook: () => unknown): void {
    this.hooks.push(hook)
  }

  landmark(): void {
    if (!this.failure) this.stage.heap?.landmark()
  }

  private sink(): Sink {
    const { pass } = this.stage
    if (this.order) return new InspectingSink(this.counters, this.order)
    if (pass.kind === 'output') return new FileSink(this.counters, outputPath(pass.folder, this.partition))
    return new CountingSink(this.counters)
  }

  private watched(sink: Sink): Consumer {
    const { heap } = this.stage
    if (!heap) return sink
    let first = true
    const accept = (record: unknown): void => {
      if (first) heap.landmark()
      else heap.tick()
      first = false
      sink.accept(record)
    }
    return { accept }
  }

  async run(): Promise<TaskOutcome> {
    const { counters, stage } = this
    let start = now()
    let trace: OutputTrace | undefined
    try {
      stage.heap?.beginTask(stage.passStart)
      start = now()
      counters[Slot.startMs] = start - stage.passStart
      counters[Slot.partition] = this.partition
      const sink = this.sink()
      const draining = drain(this.open(stage.node, this.partition), this.watched(sink))
      if (draining) await draining
      this.landmark()
      trace = sink.finish()
    } catch (error) {
      this.fail(error)
    }
    this.source = undefined
    this.hooks.unshift(() => this.setups.closed())
    for (let hook = this.hooks.pop(); hook; hook = this.hooks.pop()) {
      try {
        const finished = hook()
        if (isThenable(finished)) await finished
      } catch (error) {
        this.fail(error)
      }
    }
    if (stage.heap?.breach) this.fail(stage.heap.breach)
    const task = this.measure(start, now())
    return { task, trace, failure: this.failure === 'killed' ? undefined : this.failure }
  }

  private fail(thrown: unknown): void {
    if (this.failure) return
    const error = this.stage.heap?.breach ?? thrown
    if (error instanceof TaskKilled) {
      this.failure = 'killed'
      return
    }
    this.stage.shared.abort()
    const { partition, source } = this
    if (error instanceof HeapLimitPassed) {
      const [live, limit] = [error.liveBytes, this.stage.spec.heapLimitBytes ?? 0].map(formatBytes)
      const message = `its live heap reached ${live}, past the heap limit of ${limit}`
      this.failure = { kind: 'heap-limit', partition, message }
      return
    }
    this.failure = { kind: 'job', partition, ...describeThrown(error) }
    const current = source?.current()
    if (!source || !current) return
    const text = toJsonText(current.record)
    this.failure.recordIndex = source.origin()
    this.failure.record = text.length > MAX_RECORD_LENGTH ? `${text.slice(0, MAX_RECORD_LENGTH)}…` : text
  }

  private measure(start: number, end: number): Task {
    const { counters, stage, failure } = this
    const runMs = roundMs(end - start)
    const setups = this.setups.finish(end, runMs)
    const task: Task = {
      partition: this.partition,
      worker: String(stage.worker),
      status: failure === undefined ? 'ok' : failure === 'killed' ? 'killed' : 'failed',
      startMs: roundMs(start - stage.passStart),
      endMs: roundMs(end - stage.passStart),
      runMs,
      waitMs: roundMs(Math.max(0, start - stage.stageStart)),
      computeMs: roundMs(Math.max(0, runMs - setups.setupMs - setups.teardownMs)),
      setups: counters[Slot.setups],
      teardowns: counters[Slot.teardowns],
      records: { in: counters[Slot.recordsIn], out: counters[Slot.recordsOut] },
      ...setups,
      ...stage.heap?.endTask(),
    }
    counters[Slot.partition] = -1
    counters[Slot.earlierOut] += counters[Slot.recordsOut]
    counters.fill(0, Slot.startMs, Slot.earlierOut)
    return task
  }
}
