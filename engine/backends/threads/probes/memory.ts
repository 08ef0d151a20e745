import { getHeapStatistics } from 'node:v8'
import { runInNewContext } from 'node:vm'

type Collect = (options?: { type: 'minor' }) => void

let collect: Collect | undefined

// The executor sets --expose-gc only once the workers have started, which a new context then sees.
const gc: Collect = (...options) => (collect ??= runInNewContext('gc') as Collect)(...options)

/** Set once the job has made a SharedArrayBuffer: how far Node's count of buffers was then from V8's. */
let gapBytes: number | undefined

/** V8 leaves shared buffers out of its figures. Node counts them, but asking it is slow, so that waits for the first one. */
export function countSharedBuffers(): void {
  globalThis.SharedArrayBuffer = new Proxy(SharedArrayBuffer, {
    construct(target, values, newTarget) {
      gapBytes ??= process.memoryUsage().arrayBuffers - getHeapStatistics().external_memory
      return Reflect.construct(target, values, newTarget) as object
    },
  })
}

/** This thread's heap, garbage included, with its Buffers, ArrayBuffers and the shared buffers that it made. */
export function usedBytes(): number {
  const { used_heap_size, external_memory } = getHeapStatistics()
  const sharedBytes =
    gapBytes === undefined ? 0 : process.memoryUsage().arrayBuffers - external_memory - gapBytes
  return used_heap_size + external_memory + Math.max(0, sharedBytes)
}

/** Collects young garbage. What is left is an upper bound on the live heap. */
export function collectYoung(): number {
  gc({ type: 'minor' })
  return usedBytes()
}

/** Collects all garbage, and gives the live heap. */
export function collectAll(): number {
  gc()
  // Dead Buffers are swept in the background, and count until the next collection starts.
  return collectYoung()
}
