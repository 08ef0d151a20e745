// What a fault must not harm: the comparison before it, the one after it, and the machine.
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import { root } from '../../scripts/setup/root.js'
import type { WorkbenchEvent } from '../../src/workbench/api.ts'
import { createWorkbench } from '../../src/workbench/workbench.ts'
import type { Request } from '../support/jobs.ts'
import { scratch } from '../support/scratch.ts'

export const PATIENTLY = { timeout: 30_000, interval: 20 }
export const SMALLEST = { workers: 1, repeats: 1, partitions: 1 }
export const SOUND_JOB = 'export const data = [1, 2, 3]\nexport const variants = { sound: (rdd) => rdd }'

/** Every process but the zombies, as `ps` sees them. */
export function processes(): { pid: number; parent: number }[] {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }))
}

export function descendantsOf(ancestor: number): number[] {
  const all = processes()
  const family = [ancestor]
  for (const member of family)
    family.push(...all.filter(({ parent }) => parent === member).map(({ pid }) => pid))
  return family.slice(1)
}

export async function expectEnded(pids: number[]): Promise<void> {
  expect(pids).not.toEqual([])
  await expect.poll(() => processes().filter(({ pid }) => pids.includes(pid)), PATIENTLY).toEqual([])
}

export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : []
}

/** Working files, and cache entries that were never finished. */
export function leftoversIn(home: string): string[] {
  const drafts = namesIn(join(home, 'cache')).filter((name) => name.startsWith('draft-'))
  return [...namesIn(join(home, 'scratch')), ...drafts]
}

export function isDecoding(home: string): boolean {
  const cache = join(home, 'cache')
  return namesIn(cache).some((name) => name.startsWith('draft-') && namesIn(join(cache, name)).length > 0)
}

/** The process ids that a job has written to a file, once there are `count` of them. */
export async function pidsIn(path: string, count = 1): Promise<number[]> {
  const read = (): string[] => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [])
  await expect.poll(() => read().length, PATIENTLY).toBeGreaterThanOrEqual(count)
  return read().map(Number)
}

/** The top of a job. `startOthers` starts two processes that hide in different ways, and notes their ids. */
export const STARTS_OTHERS = `import { execSync, spawn } from 'node:child_process'
import { appendFileSync } from 'node:fs'
const note = (name, pid) => appendFileSync(import.meta.dirname + '/' + name, pid + '\\n')
function startOthers() {
  note('others', spawn('/bin/sleep', ['100'], { detached: true, stdio: 'ignore' }).pid)
  note('others', Number(execSync('sleep 100 >/dev/null 2>&1 & echo $!')))
}
`

/** A workbench with one sound comparison in its history. */
export async function witness(home?: string) {
  const files = scratch()
  const runtime = forkRuntime(root, home ?? files.path('home'))
  const events: WorkbenchEvent[] = []
  const workbench = createWorkbench(runtime, (event) => events.push(event))
  onTestFinished(() => workbench.close())
  const made: Comparison[] = []

  async function compare(source: string, request: Request = {}) {
    events.length = 0
    const comparison = await workbench.compare({
      job: files.write('job.ts', source),
      ...SMALLEST,
      ...request,
    })
    made.push(comparison)
    return { ...comparison, run: Object.fromEntries(comparison.runs.map((run) => [run.variant, run])) }
  }

  await compare(SOUND_JOB)
  return {
    ...files,
    home: runtime.homeFolder,
    workbench,
    compare,
    /** What the latest job printed. */
    printed: () => events.map((event) => (event.type === 'jobOutput' ? event.text : '')).join(''),

    async expectUnharmed(): Promise<void> {
      expect(leftoversIn(runtime.homeFolder)).toEqual([])
      const earlier = [...made]
      expect((await compare(SOUND_JOB)).run.sound).toMatchObject({ status: 'ok', records: { out: 3 } })
      for (const comparison of earlier)
        expect((await workbench.getComparison({ id: comparison.id })).parsed()).toEqual(comparison)
    },
  }
}
