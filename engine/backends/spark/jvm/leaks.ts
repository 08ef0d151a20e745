import { growsWithRecords } from '../../../analysis/sites.ts'
import type { TaskReport } from '../../../recordings/probe-report.ts'

/**
 * What a task leaves open is a leak, unless its executor's later tasks make do with it, as they do with a `lazy val`
 * or a `ThreadLocal`. So it takes a second task that leaves another, or one task that leaves many.
 */
export function markLeaks(reports: TaskReport[]): void {
  const closable = reports.flatMap(({ failed, pid, sites }) =>
    sites.flatMap((site) =>
      failed || site.closed === undefined ? [] : { pid, site, open: site.calls - site.closed },
    ),
  )
  for (const own of Map.groupBy(closable, ({ site }) => `${site.place} ${site.call}`).values()) {
    const leaving = own.filter(({ open, site }) => open > 0 && !site.isKept)
    const isLeak =
      new Set(leaving.map(({ pid }) => pid)).size < leaving.length ||
      leaving.some(({ site, open }) => open > 1 && growsWithRecords(site))
    for (const { site, open } of own) site.leaked = isLeak ? open : 0
  }
}
