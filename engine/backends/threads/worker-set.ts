import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { describeThrown } from './job/place.ts'
import type { Task } from '../../model/run.ts'
import { formatBytes, MB } from '../../model/units.ts'
import type {
  Failure,
  FromWorker,
  PassEvent,
  RunningTask,
  ToWorker,
  VariantSpec,
  WorkerSetup,
} from './protocol.ts'
import { roundMs, SharedState, Slot } from './shared-state.ts'

type Done = FromWorker & { type: 'done' }

/** After a failure, how long the other workers get to close what their tasks have open. */
const GRACE_MS = 1000
const DEFAULT_HEAP_MB = 4096
/** Fixed, because Node's default moves with its version and the machine's memory, and timings with it. */
export const YOUNG_HEAP_MB = 48

/**
 * The heap at which V8 itself stops a worker. The probe enforces the user's limit on live data; this sits
 * above it, leaving room for garbage, and catches growth that the probe never gets to see.
 */
export function hardHeapMb({ heapLimitBytes }: VariantSpec): number {
  return heapLimitBytes === undefined ? DEFAULT_HEAP_MB : Math.ceil((1.5 * heapLimitBytes) / MB) + 64
}

export function outOfMemory({ heapLimitBytes, workers }: VariantSpec): Failure {
  // Electron's V8 has compressed pointers, so all the threads of a process live in one space of 4 GB.
  const allowance = process.versions.electron
    ? `in the app, a variant's ${workers === 1 ? 'worker has' : `${workers} workers share`} ${formatBytes(DEFAULT_HEAP_MB * MB)} of heap with as many again that inspect it; use fewer workers, or the npm package, where each has that much`
    : `a worker may use ${formatBytes(DEFAULT_HEAP_MB * MB)} unless a heap limit says otherwise`
  const message =
    heapLimitBytes === undefined
      ? `it ran out of memory (${allowance})`
      : `it ran out of memory, well past the heap limit of ${formatBytes(heapLimitBytes)}`
  return { kind: 'heap-limit', message }
}

/** Worker threads that have each imported the job. A failure ends the set's use. */
export class WorkerSet {
  readonly shared: SharedState
  readonly started: Promise<unknown>
  readonly workers: Worker[]
  failed = false
  private answers = new Map<number, Done | undefined>()
  private settle: (() => void) | undefined
  private closed = false
  private readonly emit: (event: PassEvent) => void

  constructor(spec: VariantSpec, emit: (event: PassEvent) => void) {
    this.emit = emit
    this.shared = SharedState.for(spec.builtin ? 1 : spec.workers)
    this.started = this.answered()
    this.workers = this.shared.counters.map((counters, index) => {
      counters[Slot.partition] = -1
      const worker = new Worker(join(import.meta.dirname, 'worker.cjs'), {
        workerData: { spec, index, shared: this.shared.buffer } satisfies WorkerSetup,
        resourceLimits: { maxOldGenerationSizeMb: hardHeapMb(spec), maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
      })
      let cause: Failure | undefined
      worker.on('message', (message: FromWorker) => {
        if (message.type === 'done') this.answer(index, message)
        else if (message.type === 'failure') this.fail(message.failure)
        else emit(message)
      })
      worker.on('error', (error: NodeJS.ErrnoException) => {
        cause =
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? outOfMemory(spec)
            : { kind: 'crash', ...describeThrown(error) }
      })
      worker.on('exit', (code) => {
        if (this.closed) return
        const partition = counters[Slot.partition]
        cause ??= { kind: 'crash', message: `the job ended its worker with process.exit(${code})` }
        this.fail(partition >= 0 ? { ...cause, partition } : cause)
        this.answer(index, undefined)
      })
      return worker
    })
  }

  /** Sends every worker the message, and gives their answers. After a failure some may be missing. */
  ask(message: ToWorker): Promise<Done[]> {
    if (this.failed) return Promise.resolve([])
    const answered = this.answered()
    for (const worker of this.workers) worker.postMessage(message)
    return answered
  }

  private answered(): Promise<Done[]> {
    const answers = (this.answers = new Map())
    return new Promise((resolve) => {
      this.settle = () => resolve([...answers.values()].filter((answer) => answer !== undefined))
    })
  }

  private answer(index: number, answer: Done | undefined): void {
    this.answers.set(index, answer)
    if (this.answers.size === this.workers.length) this.settle?.()
  }

  fail(failure: Failure, graceMs = GRACE_MS): void {
    this.failed = true
    this.shared.abort()
    this.emit({ type: 'failure', failure })
    setTimeout(() => this.settle?.(), graceMs)
  }

  running(elapsedMs: number): RunningTask[] {
    return this.shared.counters.flatMap((live, worker) => {
      const counters = live.slice()
      if (counters[Slot.partition] < 0) return []
      const startMs = roundMs(counters[Slot.startMs])
      const endMs = Math.max(startMs, roundMs(elapsedMs))
      const read = counters[Slot.recordsIn] + counters[Slot.recordsFetched]
      const task: Task = {
        partition: counters[Slot.partition],
        worker: String(worker),
        status: 'running',
        startMs,
        endMs,
        runMs: roundMs(endMs - startMs),
        setups: counters[Slot.setups],
        teardowns: counters[Slot.teardowns],
        records: { in: read, out: counters[Slot.recordsOut] },
      }
      return [{ task, fraction: Math.min(1, read / (counters[Slot.recordsDue] || 1)) }]
    })
  }

  async close(): Promise<void> {
    this.closed = true
    await Promise.all(this.workers.map((worker) => worker.terminate()))
  }
}
