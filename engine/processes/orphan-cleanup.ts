// What a child clears away when the app or command that started it has been killed.
import { readdirSync, renameSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

export const CLEANUP_VARIABLE = 'PARTSCOPE_CHILD'

/** The plan travels in the environment, so a child has it even if no message ever reaches it. */
export interface CleanupPlan {
  /** Unique to the child, and inherited by the processes that it starts. */
  mark: string
  coordinator: number
  homeFolder: string
  /** An unfinished file outside the home folder. */
  draft?: string
}

export function cleanupPlanIn(env: NodeJS.ProcessEnv): CleanupPlan {
  return JSON.parse(env[CLEANUP_VARIABLE] ?? '') as CleanupPlan
}

export function cacheFolderOf({ homeFolder }: { homeFolder: string }): string {
  return join(homeFolder, 'cache')
}

/** Never throws: another process may be removing the same thing, and the next start tries again. */
export function discard(path: string): void {
  try {
    // Moved first, so that a thread that is still at work can put nothing more in it.
    const aside = `${path}-${process.pid}`
    renameSync(path, aside)
    rmSync(aside, { recursive: true, force: true, maxRetries: 3 })
  } catch {
    return
  }
}

export function pathsStarting(start: string): string[] {
  const [folder, prefix] = [dirname(start), basename(start)]
  try {
    return readdirSync(folder).flatMap((name) => (name.startsWith(prefix) ? join(folder, name) : []))
  } catch {
    return []
  }
}

/** Path prefixes: every file that starts with one is deleted. */
export function orphanedPrefixes(
  { coordinator, homeFolder, draft }: CleanupPlan,
  childPid: number,
): string[] {
  return [
    join(homeFolder, 'scratch', `${coordinator}-`),
    join(cacheFolderOf({ homeFolder }), `draft-${childPid}-`),
    ...(draft ? [draft] : []),
  ]
}
