// spark-submit is a script that starts a JVM, which starts Python, and all of them must end together.
import { type ChildProcess, spawn } from 'node:child_process'
import { platform } from './platform/platform.ts'

/** Python writes to a pipe in the system's own encoding, unless it is told otherwise. */
export const withUtf8Pipes = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => ({
  ...env,
  PYTHONIOENCODING: 'utf-8:backslashreplace',
})

export function startTree(script: string, given: string[], env: NodeJS.ProcessEnv): ChildProcess {
  const { program, words, options } = platform.launchTree(script, given, withUtf8Pipes(env))
  return spawn(program, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true })
}

export function endTree({ pid, exitCode, signalCode }: ChildProcess, signal: 'SIGTERM' | 'SIGKILL'): void {
  if (pid !== undefined) platform.endTree(pid, signal, (exitCode ?? signalCode) !== null)
}
