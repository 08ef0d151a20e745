import type { Comparison } from '../../engine/model/comparison.ts'
import { describePartitions } from '../../engine/model/partitioning.ts'
import type { Run, RunError } from '../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../engine/model/units.ts'
import { formatTable, type TableColumn } from './table.ts'
import { printable, printableLines } from './text.ts'

function figure(
  title: string,
  value: (run: Run) => number | undefined,
  format: (value: number) => string,
): TableColumn<Run> {
  return {
    title,
    align: 'right',
    cell(run) {
      const known = value(run)
      return known === undefined ? undefined : format(known)
    },
  }
}

const RUN_COLUMNS: TableColumn<Run>[] = [
  { title: 'variant', cell: (run) => run.variant },
  { title: 'status', cell: (run) => run.status },
  figure('median time', (run) => run.wallMs?.median, formatMs),
  figure('repeats', (run) => run.wallMs?.samples.length, formatCount),
  figure('setups', (run) => run.setups, formatCount),
  figure('records out', (run) => run.records?.out, formatCount),
  figure('peak live heap', (run) => run.peakLiveHeapBytes, formatBytes),
]

/** Counts that earn a column only when some run makes them interesting. */
function extraColumns(runs: Run[]): TableColumn<Run>[] {
  const leaks = runs.some(({ setups, teardowns }) => setups !== teardowns)
  const shuffles = runs.some(({ shuffledRecords }) => shuffledRecords)
  return [
    ...(leaks ? [figure('teardowns', (run) => run.teardowns, formatCount)] : []),
    ...(shuffles ? [figure('shuffled records', (run) => run.shuffledRecords, formatCount)] : []),
  ]
}

function accumulatorLines({ variant, accumulators = [] }: Run): string[] {
  return accumulators.map(({ name, value }) => printable(`${name} (${variant}): ${value}`))
}

function heading({ job, dataset, settings }: Comparison): string {
  const subject = [job?.name, dataset?.name].filter(Boolean).join(' on ')
  const sizes = [
    dataset && countOf(dataset.rows, 'row'),
    settings && describePartitions(settings.partitions, settings.partitionBy),
    settings && countOf(settings.workers, 'worker'),
  ]
  return printable([subject, sizes.filter(Boolean).join(', ')].filter(Boolean).join(': '))
}

export function describeRunError({ message, record }: RunError): string {
  return printableLines(message) + (record === undefined ? '' : `\n  record: ${printable(record)}`)
}

/** The table, then the answer, then what to do about it. */
export function describeComparison(comparison: Comparison): string {
  const { runs, verdicts, findings, summary } = comparison
  const otherVerdicts = verdicts.map(({ message }) => message).filter((message) => !summary.includes(message))
  const paragraphs = [
    heading(comparison),
    formatTable([...RUN_COLUMNS, ...extraColumns(runs)], runs),
    runs.flatMap(accumulatorLines).join('\n'),
    [summary, ...otherVerdicts].map(printableLines).join('\n'),
    findings
      .map(({ code, variant, message }) => printableLines(`${code} (${variant}): ${message}`))
      .join('\n'),
  ]
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`
}
