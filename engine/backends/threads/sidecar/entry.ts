// The entry of the sidecar process, which decodes datasets, compares outputs and runs the parts of a job that
// run once. The work is done in a thread, so the process still ends when its parent does.
import { isMainThread, Worker } from 'node:worker_threads'
import { MB } from '../../../model/units.ts'
import { guardMemory } from '../../../processes/memory-guard.ts'
import { linkToParent } from '../../../processes/parent-link.ts'
import type { FromSidecar } from './calls.ts'
import { describeThrown, type Thrown } from '../job/place.ts'

const HEAP_MB = 4096

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url), { resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } })
  const send = linkToParent<unknown, FromSidecar>((message) => worker.postMessage(message))
  const giveUp = (why: Thrown): void => send({ type: 'error', known: false, fatal: true, ...why })
  worker.on('message', send)
  worker.on('error', (error) => giveUp(describeThrown(error)))
  worker.on('exit', (code) => giveUp({ message: `it called process.exit(${code})` }))
  guardMemory(2 * HEAP_MB * MB, () => giveUp({ message: 'it ran out of memory' }))
} else {
  await import('./calls.ts')
}
