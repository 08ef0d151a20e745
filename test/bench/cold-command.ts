import { execFileSync, spawn } from 'node:child_process'
import { join } from 'node:path'
import { sum } from '../../engine/analysis/statistics.ts'
import { root } from '../../scripts/setup/root.js'
import { type Bench, freshFolder } from './measure.ts'

function residentBytesUnder(pid: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
  const under = (parent: number): number =>
    sum(
      rows.map(([child, itsParent, kb]) =>
        child === parent ? kb * 1024 : itsParent === parent ? under(child) : 0,
      ),
    )
  return under(pid)
}

/** One whole `partscope` command with an empty home. Watching its memory takes time from it. */
export async function coldCommand(bench: Bench, args: string[], watchMemory: boolean) {
  const start = performance.now()
  const child = spawn(process.execPath, [join(root, 'bin', 'partscope.js'), ...args], {
    env: { ...process.env, PARTSCOPE_HOME: freshFolder(bench) },
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  let residentBytes = 0
  const look = () => (residentBytes = Math.max(residentBytes, residentBytesUnder(child.pid!)))
  const watch = watchMemory ? setInterval(look, 250) : undefined
  const printed = Buffer.concat(await child.stdout.toArray()).toString()
  clearInterval(watch)
  if (!printed) throw new Error(`partscope ${args.join(' ')} printed nothing.`)
  return { ms: performance.now() - start, residentBytes, printed }
}
