// The subcommands of `history`. Its `--json` is theirs too, so they read their flags together with its own.
import { type Command, InvalidArgumentError } from 'commander'
import type { TrendPoint, TrendRun } from '../../../engine/analysis/trend.ts'
import { KEPT_DAYS } from '../../../engine/model/deletion.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { isAddress } from '../../../engine/model/file-kinds.ts'
import { formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { type EntryEdit, historySchemas, type RunChoice } from '../../workbench/history/api.ts'
import { absolutePath, checked, notEmpty } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../flags/result-flags.ts'
import { figure, formatTable } from '../text/table.ts'

const ID = 'its id in the history, or the start of it'

function idList(text: string, earlier: string[] = []): string[] {
  return [...earlier, notEmpty(text)]
}

function runChoices(text: string, earlier: RunChoice[] = []): RunChoice[] {
  const [, id, variant] = /^([^:]+):(.+)$/s.exec(text) ?? []
  if (!id) throw new InvalidArgumentError('It must be an id, a colon and a variant, as in 3fa85f64:map.')
  return [...earlier, { id, variant }]
}

function describeTrend(points: TrendPoint[]): string {
  type Row = TrendRun & { point?: TrendPoint }
  return formatTable<Row>(
    [
      { title: 'id', cell: ({ point }) => point?.id ?? '' },
      { title: 'when (UTC)', cell: ({ point }) => point?.createdAt.slice(0, 16).replace('T', ' ') ?? '' },
      { title: 'variant', cell: ({ variant }) => variant },
      { title: 'status', cell: ({ status }) => status },
      figure('median time', ({ medianMs }) => medianMs, formatMs),
      figure('setups', ({ setups }) => setups, formatCount),
      figure('peak heap', ({ peakBytes }) => peakBytes, formatBytes),
      { title: 'changed', cell: ({ point }) => point?.changes.map(({ what }) => what).join(', ') ?? '' },
    ],
    points.flatMap((point) => point.runs.map((run, index) => (index === 0 ? { ...run, point } : run))),
  )
}

function addEditing(history: Command, { workbench, terminal }: Host): void {
  const { name, note } = historySchemas.editEntry.shape
  history
    .command('edit')
    .description('name, annotate or pin a comparison')
    .argument('<id>', ID, notEmpty)
    .option('--name <text>', 'its name; "" clears it', (text) => checked(name, text))
    .option('--note <text>', 'its note; "" clears it', (text) => checked(note, text))
    .option('--pinned', 'keep it at the top in the window')
    .option('--no-pinned', 'unpin it')
    .action(async (id: string, changes: Omit<EntryEdit, 'id'>) => {
      if (Object.keys(changes).length === 0)
        throw new InputError('Give --name, --note, --pinned or --no-pinned.')
      terminal.note(`Changed ${(await workbench.editEntry({ id, ...changes })).id}`)
    })
  history
    .command('delete')
    .description(`delete comparisons; they can be restored for ${KEPT_DAYS} days`)
    .argument('<id...>', ID, idList)
    .action(async (ids: string[]) => {
      const deleted = await workbench.deleteEntries({ ids })
      terminal.note(
        `Deleted. To undo, within ${KEPT_DAYS} days: partscope history restore ${deleted.join(' ')}`,
      )
    })
  history
    .command('restore')
    .description('bring deleted comparisons back')
    .argument('<id...>', ID, idList)
    .action(async (ids: string[]) =>
      terminal.note(`Restored ${(await workbench.restoreEntries({ ids })).join(' ')}`),
    )
}

function addRerun(history: Command, host: Host): void {
  const { workbench, terminal } = host
  const command = history
    .command('rerun')
    .description('run a comparison again, with the source and the settings that it kept')
    .argument('<id>', ID, notEmpty)
    .option('--data <file>', 'use this dataset instead', (text) =>
      isAddress(text) ? text : absolutePath(text),
    )
    .option('--yes', 'agree to run what it shows and asks about, such as the code in an export')
  addDeliveryFlags(command).action(async (id: string) => {
    const flags = command.optsWithGlobals<ResultFlags & { yes?: boolean }>()
    checkReport(flags)
    const { sources, settings, cautions } = await workbench.planRerun({ id })
    if (cautions.length > 0 && !flags.yes) {
      for (const { path, source } of sources) terminal.note(`${path}:\n${source}`)
      for (const line of settings) terminal.note(line)
      throw new InputError(`Nothing was run. ${cautions.join(' ')} To run it, add --yes.`)
    }
    await deliver(
      await workbench.rerun({ id, agreed: flags.yes, data: flags.data, save: flags.save }),
      flags,
      host,
    )
  })
}

export function addHistoryActions(history: Command, host: Host): void {
  const { workbench, terminal } = host
  addEditing(history, host)
  addRerun(history, host)
  const compare = history
    .command('compare')
    .description('compare two to six saved runs, with the first as the baseline; it runs and saves nothing')
    .argument('<id:variant...>', 'a comparison and one of its runs', runChoices)
  addDeliveryFlags(compare).action(async (runs: RunChoice[]) => {
    const flags = compare.optsWithGlobals<ResultFlags>()
    if (!historySchemas.compareRuns.safeParse({ runs }).success) throw new InputError('Name two to six runs.')
    checkReport(flags)
    await deliver(await workbench.compareRuns({ runs }), flags, host)
  })
  history
    .command('trend')
    .description("list every comparison of this one's job, oldest first, with what changed")
    .argument('<id>', ID, notEmpty)
    .option('--json', 'print it as JSON')
    .action(async (id: string) => {
      const trend = await workbench.getTrend({ id })
      await terminal.print(`${history.opts().json ? JSON.stringify(trend) : describeTrend(trend.points)}\n`)
    })
}
