import type { Command } from 'commander'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import { Mended } from '../../workbench/history/damage.ts'
import { addHistoryActions } from './history-actions.ts'
import type { Host } from '../host.ts'
import { formatTable, type TableColumn } from '../text/table.ts'

const SHORTEST_ID = 8
const NAME_COLUMN: TableColumn<HistoryEntry> = {
  title: 'name',
  cell: ({ name = '', pinned }) => `${pinned ? '* ' : ''}${name}`,
  maxWidth: 28,
}

interface ListFlags {
  json?: boolean
  search?: string
  deleted?: boolean
}

export function addHistory(program: Command, host: Host): void {
  const { workbench, terminal } = host
  const command = program
    .command('history')
    .description('list the saved comparisons, newest first')
    .option('--search <words>', 'only those that hold every word, pinned ones first')
    .option('--deleted', 'list those that can still be restored')
    .option('--json', 'print them as a JSON array')
    .action(async ({ json, search, deleted }: ListFlags) => {
      const isFiltered = search !== undefined || deleted
      const list = async (): Promise<HistoryEntry[]> =>
        isFiltered ? (await workbench.pageHistory({ search, deleted })).entries : workbench.listHistory()
      const entries = await list().catch((error: unknown) => {
        if (!(error instanceof Mended)) throw error
        terminal.warn([error.news])
        return list()
      })
      if (json) await terminal.print(`${JSON.stringify(entries)}\n`)
      else if (entries.length > 0) await terminal.print(`${describeHistory(entries)}\n`)
      else if (isFiltered) terminal.note('No comparison matches.')
      else terminal.note('The history is empty. Try: partscope compare example:enrich-orders')
    })
  addHistoryActions(command, host)
}

/** Enough of each id for `export` to tell them apart. */
function idLength(entries: HistoryEntry[]): number {
  let length = SHORTEST_ID
  const count = new Set(entries.map(({ id }) => id)).size
  while (new Set(entries.map(({ id }) => id.slice(0, length))).size < count) length++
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
      ...(entries.some(({ name, pinned }) => name ?? pinned) ? [NAME_COLUMN] : []),
      { title: 'job', cell: ({ job }) => job, maxWidth: 28 },
      { title: 'dataset', cell: ({ dataset }) => dataset, maxWidth: 28 },
      { title: 'verdict', cell: ({ summary }) => summary, maxWidth: 80 },
    ],
    entries,
  )
}
