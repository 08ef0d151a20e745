import { jsonWriterFor, toJsonText } from '../../datasets/json-text.ts'
import { sampleText } from '../../datasets/sample-text.ts'
import { describeThrown } from './job/place.ts'
import type { Task } from '../../model/run.ts'
import { formatBytes } from '../../model/units.ts'
import { type Consumer, drain, isThenable } from './rdd/cursor.ts'
import { HeapLimitPassed } from './probes/heap-probe.ts'
import { SetupProbe } from './probes/setup-probe.ts'
import type { SiteTallies } from './probes/site-tallies.ts'
import type { Failure, OutputTrace } from './protocol.ts'
import { now, roundMs, Slot, TaskKilled } from './shared-state.ts'
import { CountingSink, FileSink, HashingSink, KeepingSink, outputPath, type Sink } from './sinks.ts'
import { pointsPerTask, TaskPlumbing } from './task-plumbing.ts'
import type { StageScope } from './scopes.ts'

export interface TaskOutcome {
  task: Task
  trace?: OutputTrace
  /** What it gave, when that goes to the driver. */
  kept?: unknown[]
  failure?: Failure
}

/** One partition of one stage, from its first record to its last completion hook. */
export class RunningTask {
  readonly partition: number
  readonly setups: SetupProbe
  private readonly stage: StageScope
  private readonly plumbing: TaskPlumbing
  private readonly counters: Float64Array
  private failure: Failure | 'killed' | undefined

  constructor(stage: StageScope, partition: number) {
    const { shared, node, open, prepared, close, passStart } = stage
    const plumbing = (this.plumbing = new TaskPlumbing(stage, partition))
    const counters = (this.counters = shared.counters[stage.worker])
    const points = pointsPerTask(2048, node.partitions, 48)
    this.stage = stage
    this.partition = partition
    this.setups = new SetupProbe({
      open,
      prepared,
      close,
      counters,
      passStart,
      points,
      landmark: () => plumbing.landmark(),
    })
    plumbing.onCompletion(() => this.setups.closed())
  }

  /** Only in the inspection pass. */
  get sites(): SiteTallies | undefined {
    return this.plumbing.evidence?.sites
  }

  onCompletion(hook: () => unknown): void {
    this.plumbing.onCompletion(hook)
  }

  private sink(): Sink {
    const { pass, givesOutput } = this.stage
    const { order } = this.plumbing
    if (!givesOutput) return new KeepingSink()
    if (pass.kind === 'timed') return new CountingSink(this.counters)
    const file = (write: (record: unknown) => string): FileSink =>
      new FileSink(this.counters, outputPath(pass.folder, this.partition), write)
    if (pass.kind === 'output') return file(jsonWriterFor(this.stage.spec.dataset.columns))
    const forMatching = pass.kind === 'capture' ? file((record) => toJsonText(record, true)) : undefined
    return new HashingSink(this.counters, order, forMatching)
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
    const { counters, stage, plumbing } = this
    const sink = this.sink()
    let start = now()
    let trace: OutputTrace | undefined
    try {
      stage.heap?.beginTask(stage.passStart)
      start = now()
      counters[Slot.startMs] = start - stage.passStart
      counters[Slot.partition] = this.partition
      const draining = drain(plumbing.open(stage.node, this.partition), this.watched(sink))
      if (draining) await draining
      plumbing.landmark()
      trace = sink.finish()
    } catch (error) {
      this.fail(error)
    }
    plumbing.source = undefined
    for (let hook = plumbing.hooks.pop(); hook; hook = plumbing.hooks.pop()) {
      try {
        const finished = hook()
        if (isThenable(finished)) await finished
      } catch (error) {
        this.fail(error)
      }
    }
    if (stage.heap?.breach) this.fail(stage.heap.breach)
    const task = this.measure(start, now())
    if (sink instanceof HashingSink && sink.sawReuse) this.reportReuse()
    const kept = sink instanceof KeepingSink ? sink.kept : undefined
    return { task, trace, kept, failure: this.failure === 'killed' ? undefined : this.failure }
  }

  /** It is placed on the last step that calls a function of the job's. */
  private reportReuse(): void {
    const { plan, index, emit } = this.stage
    let { node } = this.stage
    while (!/map/i.test(node.operator) && node.parents.length > 0) node = node.parents[0]
    emit({
      type: 'misuse',
      misuse: { kind: 'reused-record', partition: this.partition, step: plan.stepOf(index, node) },
    })
  }

  /** Whether the record that was read last is the one that failed. A function that holds several may have failed on any. */
  private isLastRecordToBlame(): boolean {
    const { spec } = this.stage
    const [first, ...others] = this.plumbing.inputs
    if (!first) return spec.own || spec.variant !== 'mapPartitions-batch' || spec.batchSize === 1
    if (first.isPulling) return true
    const given = this.counters[Slot.recordsOut]
    return !first.ended && others.length === 0 && first.records - given === 1
  }

  private fail(thrown: unknown): void {
    if (this.failure) return
    const { partition, stage, plumbing } = this
    const error = stage.heap?.breach ?? thrown
    plumbing.probing = false
    stage.shared.abort()
    if (error instanceof TaskKilled) this.failure = 'killed'
    else if (error instanceof HeapLimitPassed) {
      const [live, limit] = [error.liveBytes, stage.spec.heapLimitBytes ?? 0].map(formatBytes)
      this.failure = {
        kind: 'heap-limit',
        partition,
        message: `its live heap reached ${live}, past the heap limit of ${limit}`,
      }
    } else {
      const current = this.isLastRecordToBlame() ? plumbing.source?.current() : undefined
      const record = current && { recordIndex: current.index, record: sampleText(current.record) }
      const failed = plumbing.inputs.find(
        ({ isPulling }, at, all) => !isPulling && (all[at + 1]?.isPulling ?? true),
      )
      const emptyPartition = (failed?.ended && failed.records === 0) || undefined
      this.failure = { kind: 'job', partition, emptyPartition, ...describeThrown(error), ...record }
    }
  }

  private measure(start: number, end: number): Task {
    const { counters, stage, failure } = this
    const runMs = roundMs(end - start)
    const traffic = this.plumbing.traffic.finish(runMs, counters[Slot.recordsFetched])
    const leftMs = runMs - (traffic.shuffleMs ?? 0)
    const setups = this.setups.finish(end, leftMs)
    const task: Task = {
      partition: this.partition,
      worker: String(stage.worker),
      status: failure === undefined ? 'ok' : failure === 'killed' ? 'killed' : 'failed',
      startMs: roundMs(start - stage.passStart),
      endMs: roundMs(end - stage.passStart),
      runMs,
      waitMs: roundMs(Math.max(0, start - stage.stageStart)),
      computeMs: roundMs(Math.max(0, leftMs - setups.setupMs - setups.teardownMs)),
      setups: counters[Slot.setups],
      teardowns: counters[Slot.teardowns],
      records: {
        in: counters[Slot.recordsIn] + counters[Slot.recordsFetched],
        out: counters[Slot.recordsOut] + (traffic.shuffle?.writeRecords ?? 0),
      },
      unread:
        Math.max(
          0,
          counters[Slot.recordsDue] -
            counters[Slot.recordsIn] -
            counters[Slot.recordsFetched] -
            counters[Slot.uncounted],
        ) || undefined,
      ...setups,
      ...traffic,
      ...stage.heap?.endTask(),
      ...this.plumbing.evidence?.finish(this.partition, stage.emit),
    }
    counters[Slot.partition] = -1
    counters.fill(0, Slot.startMs, Slot.arrived)
    return task
  }
}
