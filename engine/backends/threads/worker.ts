// A worker thread's entry. It imports the job itself, so no function is ever serialised.
import { readFileSync } from 'node:fs'
import type { Job } from '../../api.ts'
import { listenForConnections } from './probes/connections.ts'
import { parentPort, workerData } from 'node:worker_threads'
import { importJob } from './job/import-job.ts'
import { describeThrown } from './job/place.ts'
import { capturePrinting } from '../../processes/printing.ts'
import { MB } from '../../model/units.ts'
import { ReaderPool } from './dataset-cursor.ts'
import { collectAll, usedBytes } from './probes/memory.ts'
import type { Answer, FromWorker, ToWorker, WorkerSetup } from './protocol.ts'
import { now, SharedState, Slot } from './shared-state.ts'
import type { WorkerScope } from './scopes.ts'
import { WorkerPass } from './worker-pass.ts'

/** More garbage than this is collected between passes, so that one pass does not pay for another's. */
const LEFTOVER_BYTES = 64 * MB

const { spec, index: worker, shared: buffer } = workerData as WorkerSetup
const shared = new SharedState(buffer)
const emit = (message: FromWorker): void => parentPort?.postMessage(message)
let stage: number | undefined
const allowPrinting = capturePrinting((text) => {
  const partition = shared.counters[worker][Slot.partition]
  emit({ type: 'print', text, ...(partition >= 0 && stage !== undefined && { stage, partition }) })
})

function fail(thrown: unknown, remark = ''): void {
  const partition = shared.counters[worker][Slot.partition]
  const { message, stack } = describeThrown(thrown)
  shared.abort()
  emit({
    type: 'failure',
    failure: { kind: 'job', message: message + remark, stack, ...(partition >= 0 && { partition }) },
  })
}

process.on('uncaughtException', (thrown) => fail(thrown, ' (thrown in a timer or a listener)'))
process.on('unhandledRejection', (thrown) => fail(thrown, ' (from a promise that nothing awaited)'))

async function serve(): Promise<void> {
  let pass: WorkerPass | undefined
  listenForConnections(
    { opened: (opening) => pass?.opened(opening), closed: (connection) => pass?.closed(connection) },
    readFileSync(spec.modulePath, 'utf8').includes('node:sqlite'),
  )
  const module = await importJob(spec.jobName, spec.modulePath)
  const readers = new ReaderPool(spec.dataset)
  let unused: Job | undefined = await module.evaluate()
  let settledBytes = usedBytes()

  /** Every pass is a first pass for the job's own state. */
  async function freshScope(): Promise<WorkerScope> {
    const job = unused ?? (await module.evaluate())
    unused = undefined
    const { setup: open = () => undefined, teardown: close = () => undefined } = job
    return { job, lines: module, spec, worker, shared, readers, open, close, emit }
  }

  async function handle(message: ToWorker): Promise<Answer | undefined> {
    stage = message.type === 'stage' ? message.stage : undefined
    if (message.type === 'plan') {
      allowPrinting(message.pass.printBytes)
      pass = await WorkerPass.plan(await freshScope(), message.pass)
      return { outline: pass.outline, stacks: pass.stacks }
    }
    if (message.type === 'stage') return { results: await pass?.runStage(message) }
    if (message.type === 'merge') return void (worker === 0 && (await pass?.merge(message)))
    await pass?.end(message.passStart)
    pass = undefined
    if (usedBytes() - settledBytes > LEFTOVER_BYTES) settledBytes = collectAll()
    return undefined
  }

  parentPort?.on('message', (message: ToWorker) => {
    void handle(message)
      .then((answer) => emit({ type: 'done', at: now(), ...answer }))
      .catch((error) => {
        fail(error)
        emit({ type: 'done', at: now() })
      })
  })
}

// Keeps the thread alive while the job's module waits on a promise that may never settle.
parentPort?.ref()
void serve()
  .catch(fail)
  .then(() => emit({ type: 'done', at: now() }))
