// The processes that a job started. Electron cannot give a child a process group of its own, and a shell's `&`
// leaves no parent to follow, so they are also known by a mark that they inherit in their environment.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'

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
  const since = statusOf('self').startedAt
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name)) return []
    const { state, parent, startedAt } = statusOf(name)
    if (state === 'Z' || !(startedAt >= since)) return []
    return { pid: Number(name), parent, marked: readProc(name, 'environ').includes(mark) }
  })
}

function listOnMac(mark: string): Listed[] {
  const options = { encoding: 'latin1', maxBuffer: Infinity, env: {} } as const
  const lines = execFileSync('/bin/ps', ['-xEww', '-o', 'pid=,ppid=,command='], options).split('\n')
  return lines.flatMap((line) => {
    const [, pid, parent] = /^\s*(\d+)\s+(\d+) /.exec(line) ?? []
    return pid ? { pid: Number(pid), parent: Number(parent), marked: line.includes(mark) } : []
  })
}

/** Windows needs no list: there Node's children end with the process that started them. */
function list(mark: string): Listed[] {
  try {
    if (process.platform === 'linux') return listOnLinux(mark)
    return process.platform === 'darwin' ? listOnMac(mark) : []
  } catch {
    return []
  }
}

function descendantsOf(mark: string, root: number | undefined): number[] {
  const listed = list(mark)
  const family = new Set([root, ...listed.filter(({ marked }) => marked).map(({ pid }) => pid)])
  for (const member of family) for (const { pid, parent } of listed) if (parent === member) family.add(pid)
  return [...family].flatMap((pid) => (pid === undefined || pid === root ? [] : pid))
}

/** Kills every process that bears `mark` or descends from one that does, or from `root`, which is spared. */
export function killDescendants(mark: string, root?: number): void {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const pids = descendantsOf(mark, root)
    if (pids.length === 0) return
    for (const pid of pids) {
      try {
        process.kill(pid, 'SIGKILL')
      } catch {
        // It has ended already.
      }
    }
  }
}
