import { getHeapStatistics } from 'node:v8'
import { runInNewContext } from 'node:vm'

type Collect = (options?: { type: 'minor' }) => void

let collect: Collect | undefined

// The executor sets --expose-gc only once the workers have started, which a new context then sees.
const gc: Collect = (...options) => (collect ??= runInNewContext('gc') as Collect)(...options)

/** This thread's heap, garbage included, with its Buffers and ArrayBuffers. */
export function usedBytes(): number {
  const { used_heap_size, external_memory } = getHeapStatistics()
  return used_heap_size + external_memory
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
