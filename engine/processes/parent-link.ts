// A child's line to the process that started it: Electron's parent port, or Node's IPC channel.
import { discard, orphanedPrefixes, pathsStarting, cleanupPlanIn } from './orphan-cleanup.ts'
import { platform } from './platform/platform.ts'

interface ElectronPort {
  on(event: 'message', listener: (event: { data: unknown }) => void): void
  postMessage(message: unknown): void
}

interface Pipe {
  _handle?: { setBlocking?(blocking: boolean): void }
}

const ORPHAN_CHECK_MS = 500

function die(): void {
  const plan = cleanupPlanIn(process.env)
  platform.killDescendants(plan.mark, process.pid)
  orphanedPrefixes(plan, process.pid).flatMap(pathsStarting).forEach(discard)
  // `process.exit` would wait for a worker that is stuck in native code.
  process.kill(process.pid, 'SIGKILL')
}

export function linkToParent<In, Out>(receive: (message: In) => void): (message: Out) => void {
  // Node makes these pipes non-blocking, and a job's `writeSync(1, …)` would then fail whenever one is full.
  for (const stream of [process.stdout, process.stderr]) (stream as Pipe)._handle?.setBlocking?.(true)
  // Ctrl-C reaches the whole process group. The parent decides what it ends.
  process.on('SIGINT', () => {})
  const port = (process as { parentPort?: unknown }).parentPort as ElectronPort | undefined
  if (port) {
    const parent = process.ppid
    setInterval(() => process.ppid !== parent && die(), ORPHAN_CHECK_MS)
    port.on('message', ({ data }) => receive(data as In))
    return (message) => port.postMessage(message)
  }
  if (!process.connected) die()
  process.on('disconnect', die)
  process.on('message', (message) => receive(message as In))
  return (message) => process.send?.(message, (error: Error | null) => error && die())
}
