// The entry of the process that stands in for Spark's driver: it decodes the dataset and runs the parts of a
// job that run once. The work is done in a thread, so the process still ends when its parent does.
import { isMainThread, Worker } from 'node:worker_threads'
import { linkToParent } from '../threads/parent-link.ts'
import type { FromDriver } from './driver-calls.ts'
import { describeThrown } from './place.ts'

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url), { resourceLimits: { maxOldGenerationSizeMb: 4096 } })
  const send = linkToParent<unknown, FromDriver>((message) => worker.postMessage(message))
  worker.on('message', send)
  worker.on('error', (error) => send({ type: 'error', known: false, ...describeThrown(error) }))
  worker.on('exit', (code) =>
    send({ type: 'error', known: false, message: `it called process.exit(${code})` }),
  )
} else {
  await import('./driver-calls.ts')
}
