import type { HistoryEntry } from '../../workbench/history/api.ts'

export const PAGE_SIZE = 50
export const MAX_CHOSEN = 6

/** What was run. Logs and scripts have no job, and their runs are named after them. */
export function subjectOf({ job, variants }: HistoryEntry): string {
  return job ?? variants.join(', ')
}

export function titleOf(entry: HistoryEntry): string {
  return entry.name ?? subjectOf(entry)
}
