import { Option, type Command } from 'commander'
import type { Column, DatasetPreview } from '../../../engine/model/dataset.ts'
import { Cancelled } from '../../../engine/model/errors.ts'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'
import { profileRequestSchema } from '../../../engine/model/request.ts'
import { countOf } from '../../../engine/model/units.ts'
import { absolutePath, notEmpty, numberIn, partitioning } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { describeProfile } from '../text/profile-text.ts'
import { addReadFlags, readOptionsFrom, type ReadFlags } from '../flags/read-flags.ts'
import { formatTable, type TableColumn } from '../text/table.ts'
import { printable } from '../text/printable.ts'

interface DataFlags extends ReadFlags {
  json?: boolean
  rows?: boolean
  partitions?: number
  partitionBy?: PartitionBy
  keys?: string
}

const VALUES_SHOWN = 3

export function addData(program: Command, host: Host): void {
  const command = program
    .command('data')
    .description('show what is read from a dataset')
    .argument('<file>', 'the dataset', absolutePath)
    .option('--json', 'print the row count, the columns and the warnings as JSON')
    .option(
      '--partitions <n>',
      'show the rows in each of this many partitions',
      numberIn(profileRequestSchema.shape.partitions),
    )
    .option('--partition-by <way>', 'range, file or hash:COLUMN', partitioning)
    .option('--keys <column>', 'show the most frequent values of a column', notEmpty)
    .addOption(
      new Option('--rows', 'print every row as a line of JSON').conflicts([
        'json',
        'partitions',
        'partitionBy',
        'keys',
      ]),
    )
  addReadFlags(command).action((path: string, flags: DataFlags) =>
    flags.rows ? printRows(path, flags, host) : printSummary(path, flags, host),
  )
}

/** A line for each column, so that a wide table still fits. */
function describeDataset({ name, rows, columns, firstRows, detected = {} }: DatasetPreview): string {
  const firstValues = (column: Column): string =>
    firstRows
      .slice(0, VALUES_SHOWN)
      .map((row) => JSON.stringify(row instanceof Object ? Reflect.get(row, column.name) : row))
      .join(', ')
  const table: TableColumn<Column>[] = [
    { title: 'column', cell: (column) => column.name, maxWidth: 40 },
    { title: 'type', cell: (column) => column.type },
    { title: 'first values', cell: firstValues, maxWidth: 60 },
  ]
  const heading = `${printable(name)}: ${countOf(rows, 'row')}, ${countOf(columns.length, 'column')}`
  const facts = Object.entries(detected)
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => `${option} ${JSON.stringify(value)}`)
  return `${heading}\n${printable(facts.join(', '))}\n\n${formatTable(table, columns)}\n`
}

async function printSummary(path: string, flags: DataFlags, { workbench, terminal }: Host): Promise<void> {
  const preview = await workbench.openDataset({ path, read: readOptionsFrom(flags) })
  const { firstRows, ...summary } = preview
  const { partitions, partitionBy, keys: keyColumn } = flags
  const profile =
    partitions || partitionBy || keyColumn
      ? await workbench.profileDataset({
          path,
          read: readOptionsFrom(flags),
          partitions,
          partitionBy,
          keyColumn,
        })
      : undefined
  terminal.clearProgress()
  await terminal.print(
    flags.json
      ? `${JSON.stringify({ ...summary, ...profile })}\n`
      : describeDataset(preview) + (profile ? describeProfile(profile) : ''),
  )
  terminal.warn(summary.warnings)
}

async function printRows(path: string, flags: DataFlags, { terminal, runtime, watch }: Host): Promise<void> {
  const { openDataset, datasetJsonLines } = await import('../../../engine/commands/open-dataset.ts')
  const dataset = await openDataset({ path, read: readOptionsFrom(flags) }, runtime, watch)
  terminal.clearProgress()
  terminal.warn(dataset.warnings)
  for (const jsonLines of datasetJsonLines(dataset)) {
    if (watch.signal.aborted) throw new Cancelled()
    if (!(await terminal.print(jsonLines))) return
  }
}
