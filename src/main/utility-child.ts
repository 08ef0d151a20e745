import { utilityProcess } from 'electron'
import { cleanupPlanIn } from '../../engine/processes/orphan-cleanup.ts'
import { platform } from '../../engine/processes/platform/platform.ts'
import type { Child } from '../../engine/processes/runtime.ts'
import { postJanitor } from './janitor.ts'

const EXIT_PATIENCE_MS = 1000

const living = new Set<Child>()
let isQuitting = false

// `UtilityProcess.kill` asks with SIGTERM first, which a job can catch or be too busy to hear.
function killNow(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error
  }
}

export function spawnUtility(script: string, env: NodeJS.ProcessEnv): Child {
  const utility = utilityProcess.fork(script, [], { env, stdio: 'pipe', serviceName: 'Partscope variant' })
  const streams = [utility.stdout, utility.stderr]
  // A pipe that nobody reads fills up and blocks the job.
  for (const stream of streams) stream?.setEncoding('utf8').resume()

  let killed = false
  let fatalError: string | undefined
  let settle: (how: string) => void
  const ended = new Promise<string>((resolve) => (settle = resolve))
  const end = (how: string): void => {
    living.delete(child)
    settle(killed ? 'SIGKILL' : (fatalError ?? how))
  }
  utility.once('exit', (code) => end(`exit code ${code}`))
  // When a large process is slow to die, Chromium can look too early, and then never says that it has.
  const endUnheard = (): void =>
    void setTimeout(() => {
      if (!living.has(child)) return
      // This makes Chromium collect it.
      utility.kill()
      end('it was killed')
    }, EXIT_PATIENCE_MS)
  let openStreams = streams.length
  for (const stream of streams) stream?.once('close', () => --openStreams === 0 && endUnheard())

  utility.once('spawn', () => {
    if (utility.pid === undefined) return
    const { pid } = utility
    // The job's own processes can hold its pipes open, and then nothing else tells that it has gone.
    const watch = setInterval(() => platform.hasDied(pid) && endUnheard(), EXIT_PATIENCE_MS)
    void ended.then(() => clearInterval(watch))
    const dismiss = postJanitor(cleanupPlanIn(env), pid)
    // An app that quits does not wait for a comparison to remove its files.
    void ended.then(() => isQuitting || dismiss())
  })
  // With no listener, a fatal error in the child's V8 would be thrown here, in the main process.
  utility.on('error', (_type, location) => (fatalError = `a fatal error in ${location}`))

  const child: Child = {
    pid: () => utility.pid,
    send: (message) => {
      if (living.has(child) && !killed) utility.postMessage(message)
    },
    onMessage: (listener) => void utility.on('message', listener),
    onExit: (listener) => void ended.then(listener),
    onOutput: (listener) => streams.forEach((stream) => stream?.on('data', listener)),
    kill: () => {
      if (!living.has(child)) return
      killed = true
      if (utility.pid === undefined) return void utility.once('spawn', child.kill)
      killNow(utility.pid)
      endUnheard()
    },
  }
  living.add(child)
  return child
}

export function killUtilities(): void {
  isQuitting = true
  for (const child of living) child.kill()
}
