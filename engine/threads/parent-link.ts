// A child's line to the process that started it: Electron's parent port, or Node's IPC channel.

interface ElectronPort {
  on(event: 'message', listener: (event: { data: unknown }) => void): void
  postMessage(message: unknown): void
}

const ORPHAN_CHECK_MS = 500

export function linkToParent<In, Out>(receive: (message: In) => void): (message: Out) => void {
  // `process.exit` would wait for a worker that is stuck in native code.
  const die = (): void => void process.kill(process.pid, 'SIGKILL')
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
