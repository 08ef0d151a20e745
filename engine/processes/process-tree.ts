// spark-submit is a script that starts a JVM, which starts Python, and all of them must end together.
import { type ChildProcess, spawn } from 'node:child_process'
import { InputError } from '../model/errors.ts'

/** A .cmd file can only be run by cmd.exe, which has no way to quote these. */
export function forCmd(words: string[]): string {
  const unsafe = words.find((word) => /["%\r\n]/.test(word))
  if (unsafe !== undefined) {
    throw new InputError(
      `On Windows, an argument of spark-submit cannot hold " or %, and "${unsafe.split('=')[0]}" does. A setting can go in spark-defaults.conf instead.`,
    )
  }
  return `"${words.map((word) => `"${word.replace(/\\+$/, '$&$&')}"`).join(' ')}"`
}

export function startTree(program: string, words: string[], env: NodeJS.ProcessEnv): ChildProcess {
  const options = { env, stdio: ['ignore', 'pipe', 'pipe'] as ('ignore' | 'pipe')[], windowsHide: true }
  // Its own process group also keeps Ctrl-C from it, so that what was measured can still be fetched.
  if (process.platform !== 'win32') return spawn(program, words, { ...options, detached: true })
  const line = ['/d', '/s', '/c', forCmd([program, ...words])]
  return spawn(env.ComSpec ?? 'cmd.exe', line, { ...options, windowsVerbatimArguments: true })
}

export function endTree({ pid }: ChildProcess, signal: 'SIGTERM' | 'SIGKILL'): void {
  if (pid === undefined) return
  if (process.platform === 'win32') {
    spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).on('error', () => {})
    return
  }
  try {
    process.kill(-pid, signal)
  } catch {
    // All of them have ended already.
  }
}
