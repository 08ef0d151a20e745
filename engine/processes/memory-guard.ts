// V8's limits leave Buffers out, so a job that fills memory with them is caught by its process's size.
import { totalmem } from 'node:os'

const CHECK_MS = 100
const MAX_SHARE_OF_MACHINE = 0.75

/** Calls `onPassed` once, if the process grows by more than `allowedBytes` from now. Gives a way to stop. */
export function guardMemory(allowedBytes: number, onPassed: () => void): () => void {
  const machineBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity)
  const mostBytes = Math.min(process.memoryUsage.rss() + allowedBytes, MAX_SHARE_OF_MACHINE * machineBytes)
  const timer = setInterval(() => {
    if (process.memoryUsage.rss() <= mostBytes) return
    clearInterval(timer)
    onPassed()
  }, CHECK_MS)
  return () => clearInterval(timer)
}
