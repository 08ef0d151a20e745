// Electron cannot give a child a process group of its own, and a shell's `&` leaves no parent to follow. So the
// processes that a job started are also known by a mark that they inherit in their environment.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { isRunning, signal, withDescendants } from '../process-ids.ts'
import type { Platform, RunTool } from './interface.ts'

interface Listed {
  pid: number
  parent: number
  marked: boolean
}

/** One of them may start another while they are being ended. */
const MAX_ROUNDS = 5

/** Empty for a process that has just ended, or is another user's. */
function readProc(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1')
  } catch {
    return ''
  }
}

function statusOf(pid: string): { state: string; parent: number; startedAt: number } {
  const text = readProc(pid, 'stat')
  // The program's name comes first, in brackets, and may hold anything.
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ')
  return { state: fields[0], parent: Number(fields[1]), startedAt: Number(fields[19]) }
}

function listOnLinux(mark: string): Listed[] {
  if (!existsSync('/proc/self')) return []
  const since = statusOf('self').startedAt
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name)) return []
    const { state, parent, startedAt } = statusOf(name)
    if (state === 'Z' || !(startedAt >= since)) return []
    return { pid: Number(name), parent, marked: readProc(name, 'environ').includes(mark) }
  })
}

function listOnMac(run: RunTool, mark: string): Listed[] {
  return run('/bin/ps', ['-xEww', '-o', 'pid=,ppid=,command='])
    .split('\n')
    .flatMap((line) => {
      const [, pid, parent] = /^\s*(\d+)\s+(\d+) /.exec(line) ?? []
      return pid ? { pid: Number(pid), parent: Number(parent), marked: line.includes(mark) } : []
    })
}

function descendantsOf(listed: Listed[], root: number | undefined): number[] {
  const marked = listed.filter((one) => one.marked).map(({ pid }) => pid)
  return withDescendants(root === undefined ? marked : [root, ...marked], listed).filter(
    (pid) => pid !== root,
  )
}

const posix = (list: (mark: string) => Listed[], dataFolder: Platform['dataFolder']): Platform => ({
  program: (name) => name,
  script: (name) => name,
  pythonsBeside: (folder) => [join(folder, 'python3'), join(folder, 'python')],
  dataFolder,
  hasLoginShell: true,
  // Its own process group also keeps Ctrl-C from it, so that what was measured can still be fetched.
  launchTree: (program, words, env) => ({ program, words, options: { env, detached: true } }),
  endTree: (pid, name) => signal(-pid, name),
  hasDied: (pid) => !isRunning(pid) || statusOf(String(pid)).state === 'Z',
  killDescendants(mark, root) {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const pids = descendantsOf(list(mark), root)
      if (pids.length === 0) return
      for (const pid of pids) signal(pid, 'SIGKILL')
    }
  },
})

export const linux = (): Platform =>
  posix(listOnLinux, (env) => join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'partscope'))

export const macOS = (run: RunTool): Platform =>
  posix(
    (mark) => listOnMac(run, mark),
    () => join(homedir(), 'Library', 'Application Support', 'Partscope'),
  )
