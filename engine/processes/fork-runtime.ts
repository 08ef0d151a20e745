import { fork } from 'node:child_process'
import type { Child, Runtime } from './runtime.ts'

const CLOSE_PATIENCE_MS = 1000

function spawn(script: string, env: NodeJS.ProcessEnv): Child {
  const child = fork(script, {
    env,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  })
  const ended = new Promise<string>((resolve) => {
    child.once('error', (error) => resolve(error.message))
    child.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`))
    // A process that the job started may hold the pipes open long after the child has gone.
    child.once('exit', (code, signal) => {
      // On Windows, the channel of a process that was ended from outside may never say that it has closed.
      const late = setTimeout(() => resolve(signal ?? `exit code ${code}`), CLOSE_PATIENCE_MS)
      child.once('close', () => clearTimeout(late))
      setTimeout(() => [child.stdout, child.stderr].forEach((pipe) => pipe?.destroy()), 50).unref()
    })
  })
  return {
    pid: () => ((child.exitCode ?? child.signalCode) === null ? child.pid : undefined),
    // A send fails only when the child has ended, which `onExit` reports.
    send: (message) => void child.send(message as object, () => {}),
    onMessage: (listener) => void child.on('message', listener),
    onExit: (listener) => void ended.then(listener),
    onOutput: (listener) =>
      [child.stdout, child.stderr].forEach((pipe) => pipe?.setEncoding('utf8').on('data', listener)),
    kill: () => void child.kill('SIGKILL'),
  }
}

/** The runtime of plain Node, where a child is a forked process. */
export function forkRuntime(appFolder: string, homeFolder: string): Runtime {
  return { appFolder, homeFolder, spawn }
}
