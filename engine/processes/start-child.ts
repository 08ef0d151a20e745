import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { type CleanupPlan, CLEANUP_VARIABLE } from './orphan-cleanup.ts'
import { platform } from './platform/platform.ts'
import type { Child, Runtime } from './runtime.ts'

/** Starts one of the engine's processes. Whatever the job starts from there ends with it. */
export function startChild(name: 'sidecar' | 'executor', runtime: Runtime, draft?: string): Child {
  const { appFolder, homeFolder } = runtime
  const plan: CleanupPlan = { mark: randomUUID(), coordinator: process.pid, homeFolder, draft }
  const child = runtime.spawn(join(appFolder, 'out', 'engine', `${name}.js`), {
    ...process.env,
    [CLEANUP_VARIABLE]: JSON.stringify(plan),
  })
  let ending = false
  child.onExit(() => {
    ending = true
    platform.killDescendants(plan.mark)
  })
  return {
    ...child,
    kill() {
      // While it lives, even a process that was given an environment of its own can be traced to it.
      if (!ending) platform.killDescendants(plan.mark, child.pid())
      ending = true
      child.kill()
    },
  }
}
