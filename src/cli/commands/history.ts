import type { Command } from 'commander'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import type { Host } from '../host.ts'
import { formatTable } from '../table.ts'

const SHORTEST_ID = 8

export function addHistory(program: Command, { workbench, terminal }: Host): void {
  program
    .command('history')
    .description('list the saved comparisons, newest first')
    .option('--json', 'print them as a JSON array')
    .action(async ({ json }: { json?: boolean }) => {
      const entries = await workbench.listHistory()
      if (json) await terminal.print(`${JSON.stringify(entries)}\n`)
      else if (entries.length > 0) await terminal.print(`${describeHistory(entries)}\n`)
      else terminal.note('The history is empty. Try: partscope compare example:enrich-orders')
    })
}

/** Enough of each id for `export` to tell them apart. */
function idLength(entries: HistoryEntry[]): number {
  let length = SHORTEST_ID
  while (new Set(entries.map(({ id }) => id.slice(0, length))).size < entries.length) length++
  return length
}

function localTime(iso: string): string {
  const time = new Date(iso)
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ')
}

function describeHistory(entries: HistoryEntry[]): string {
  const length = idLength(entries)
  return formatTable<HistoryEntry>(
    [
      { title: 'id', cell: ({ id }) => id.slice(0, length) },
      { title: 'when', cell: ({ createdAt }) => localTime(createdAt) },
      { title: 'job', cell: ({ job }) => job, maxWidth: 28 },
      { title: 'dataset', cell: ({ dataset }) => dataset, maxWidth: 28 },
      { title: 'verdict', cell: ({ summary }) => summary, maxWidth: 80 },
    ],
    entries,
  )
}
