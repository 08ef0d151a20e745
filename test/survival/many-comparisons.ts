// node --expose-gc many-comparisons.ts HOME JOB…
// A process of its own, so that its memory and handles are the workbench's and not the test runner's.
import { readdirSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import { root } from '../../scripts/setup/root.js'
import { createWorkbench } from '../../src/workbench/workbench.ts'

const [home, ...jobs] = process.argv.slice(2)
const workbench = createWorkbench(forkRuntime(root, home), () => {})

async function levelsAfter(comparisons: number) {
  for (let count = 0; count < comparisons; count++)
    await workbench.compare({ job: jobs[count % jobs.length], workers: 1, repeats: 1, partitions: 1 })
  // The last child's pipes are let go a moment after it ends, and dead Buffers only after a later collection.
  for (let round = 0; round < 4; round++) {
    await setTimeout(50)
    gc?.()
  }
  const { heapUsed, external, rss } = process.memoryUsage()
  const handles = { files: readdirSync('/dev/fd').length, active: process.getActiveResourcesInfo().sort() }
  return { heapBytes: heapUsed + external, residentBytes: rss, handles }
}

export type Levels = Awaited<ReturnType<typeof levelsAfter>>

const early = await levelsAfter(40)
const late = await levelsAfter(160)
const statuses: Record<string, number> = {}
for (const { id } of await workbench.listHistory()) {
  const [{ status }] = (await workbench.getComparison({ id })).parsed().runs
  statuses[status] = (statuses[status] ?? 0) + 1
}
workbench.close()
console.log(JSON.stringify({ early, late, statuses }))
