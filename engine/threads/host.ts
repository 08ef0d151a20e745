// The entry of a variant's disposable process. It runs none of the job's code itself, so it can always report.
import { totalmem } from 'node:os'
import { setFlagsFromString } from 'node:v8'
import { MB } from '../model/units.ts'
import { linkToParent } from './parent-link.ts'
import type { FromHost, PassEvent, PassSpec, ToHost, VariantSpec } from './protocol.ts'
import { Scheduler } from './scheduler.ts'
import { now } from './shared-state.ts'
import { hardHeapMb, outOfMemory, WorkerSet } from './worker-set.ts'

const UPDATE_MS = 100
/** What a worker needs beside its old generation: young objects, compiled code, its stack. */
const WORKER_OVERHEAD_MB = 192

setFlagsFromString('--expose-gc')

let timedWorkers: WorkerSet | undefined
let scheduler: Scheduler | undefined
let events: PassEvent[] = []

const send = linkToParent<ToHost, FromHost>((message) => {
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

async function start(spec: VariantSpec): Promise<undefined> {
  await timedWorkers?.close()
  timedWorkers = new WorkerSet(spec, emit)
  await timedWorkers.started
  return undefined
}

async function runPass(spec: VariantSpec, pass: PassSpec): Promise<number | undefined> {
  const workers = pass.kind === 'timed' && timedWorkers ? timedWorkers : new WorkerSet(spec, emit)
  await workers.started
  // V8's limits leave Buffers out, so a job that fills memory with them is caught by the process's size.
  const allowedBytes = spec.workers * (2 * hardHeapMb(spec) + WORKER_OVERHEAD_MB) * MB
  const mostBytes = Math.min(process.memoryUsage.rss() + allowedBytes, 0.75 * totalmem())
  const timer = setInterval(() => {
    update()
    if (!workers.failed && process.memoryUsage.rss() > mostBytes) workers.fail(outOfMemory(spec), 0)
  }, UPDATE_MS)
  scheduler = new Scheduler(workers, emit)
  const wallMs = await scheduler.run(pass)
  clearInterval(timer)
  if (workers !== timedWorkers && !workers.failed) await workers.close()
  return wallMs
}
