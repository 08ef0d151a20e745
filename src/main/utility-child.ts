import { utilityProcess } from 'electron'
import { willIn } from '../../engine/leftovers.ts'
import type { Child } from '../../engine/runtime.ts'
import { postJanitor } from './janitor.ts'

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

  utility.once('spawn', () => {
    if (utility.pid === undefined) return
    const dismiss = postJanitor(willIn(env), utility.pid)
    // An app that quits does not wait for a comparison to remove its files.
    utility.once('exit', () => isQuitting || dismiss())
  })

  let killed = false
  let fatalError: string | undefined
  const ended = new Promise<string>((resolve) => {
    utility.once('exit', (code) => {
      living.delete(child)
      resolve(killed ? 'SIGKILL' : (fatalError ?? `exit code ${code}`))
    })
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
      if (utility.pid === undefined) utility.once('spawn', child.kill)
      else killNow(utility.pid)
    },
  }
  living.add(child)
  return child
}

export function killUtilities(): void {
  isQuitting = true
  for (const child of living) child.kill()
}
