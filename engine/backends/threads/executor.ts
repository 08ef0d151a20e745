// The entry of a variant's executor: the disposable process that owns its worker threads. The main thread runs
// none of the job's code, so it can always report.
import { setFlagsFromString } from 'node:v8'
import { MB } from '../../model/units.ts'
import { guardMemory } from '../../processes/memory-guard.ts'
import { linkToParent } from '../../processes/parent-link.ts'
import type { FromExecutor, PassEvent, PassSpec, ToExecutor, VariantSpec } from './protocol.ts'
import { Scheduler } from './scheduler.ts'
import { now } from './shared-state.ts'
import { hardHeapMb, outOfMemory, WorkerSet } from './worker-set.ts'

const UPDATE_MS = 100
/** What a worker needs beside its old generation: young objects, compiled code, its stack. */
const WORKER_OVERHEAD_MB = 192

let timedWorkers: WorkerSet | undefined
let scheduler: Scheduler | undefined
let events: PassEvent[] = []
let stopGuard: (() => void) | undefined

const send = linkToParent<ToExecutor, FromExecutor>((message) => {
  const work = message.type === 'start' ? start(message.spec) : runPass(message.spec, message.pass)
  void work.then((wallMs) => {
    update()
    scheduler = undefined
    send({ type: 'done', wallMs })
  })
})

function update(): void {
  const elapsedMs = scheduler?.passStart === undefined ? undefined : now() - scheduler.passStart
  send({ type: 'update', events, elapsedMs, running: scheduler?.workers.running(elapsedMs ?? 0) ?? [] })
  events = []
}

function emit(event: PassEvent): void {
  events.push(event)
  // Running out of memory can abort the whole process, and the curve that led there must be out by then.
  if (event.type === 'failure' || (event.type === 'heap' && event.reading.liveBytes !== undefined)) update()
}

/** Holds until the next call, since a job's timers run between passes too. */
function guard(spec: VariantSpec, workers: WorkerSet): void {
  stopGuard?.()
  const allowedBytes = spec.workers * (2 * hardHeapMb(spec) + WORKER_OVERHEAD_MB) * MB
  stopGuard = guardMemory(allowedBytes, () => workers.failed || workers.fail(outOfMemory(spec), 0))
}

async function startWorkers(spec: VariantSpec): Promise<WorkerSet> {
  // Node's own modules come compiled for V8's default flags. With any other, a worker compiles them all again.
  setFlagsFromString('--no-expose-gc')
  const workers = new WorkerSet(spec, emit)
  // The heap limit is on what tasks add, so Buffers that the job's module loads do not count against it.
  guard({ ...spec, heapLimitBytes: undefined }, workers)
  await workers.started
  setFlagsFromString('--expose-gc')
  return workers
}

async function start(spec: VariantSpec): Promise<undefined> {
  await timedWorkers?.close()
  timedWorkers = await startWorkers(spec)
  return undefined
}

async function runPass(spec: VariantSpec, pass: PassSpec): Promise<number | undefined> {
  const workers = pass.kind === 'timed' && timedWorkers ? timedWorkers : await startWorkers(spec)
  guard(spec, workers)
  const timer = setInterval(update, UPDATE_MS)
  scheduler = new Scheduler(workers, emit)
  const wallMs = await scheduler.run(pass)
  clearInterval(timer)
  if (workers !== timedWorkers && !workers.failed) await workers.close()
  return wallMs
}
