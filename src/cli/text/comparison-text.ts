import { notCheckedLines } from '../../../engine/analysis/not-checked.ts'
import { isApplication, languageOf } from '../../../engine/analysis/run-totals.ts'
import type { Comparison, Verdict } from '../../../engine/model/comparison.ts'
import type { Finding } from '../../../engine/model/finding.ts'
import { describePartitions, describeWorkers } from '../../../engine/model/partitioning.ts'
import type { Projection } from '../../../engine/model/projection.ts'
import type { Sweep } from '../../../engine/model/sweep.ts'
import type { Run, RunError } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { describeFixed } from './fix-text.ts'
import { describePrograms } from './program-text.ts'
import { describeApplications, describePlans } from './spark-text.ts'
import { figure, formatTable, type TableColumn } from './table.ts'
import { printable, printableLines } from './printable.ts'

const RUN_COLUMNS: TableColumn<Run>[] = [
  { title: 'variant', cell: (run) => run.variant },
  { title: 'status', cell: (run) => (run.progress?.cancelled ? 'cancelled' : run.status) },
  figure('median time', (run) => run.wallMs?.median, formatMs),
  figure('repeats', (run) => run.wallMs?.samples.length, formatCount),
  figure('setups', (run) => run.setups, formatCount),
  figure('records out', (run) => run.records?.out, formatCount),
]

/** Counts that earn a column only when some run makes them interesting. */
function extraColumns(runs: Run[]): TableColumn<Run>[] {
  const leaks = runs.some(({ setups, teardowns }) => setups !== teardowns)
  const shuffles = runs.some(({ shuffledRecords }) => shuffledRecords)
  return [
    runs[0].python
      ? figure('peak Python heap', (run) => run.peakPythonHeapBytes, formatBytes)
      : figure(
          runs[0].spark?.jvm ? 'held in collections' : 'peak live heap',
          (run) => run.peakLiveHeapBytes,
          formatBytes,
        ),
    ...(leaks ? [figure<Run>('teardowns', (run) => run.teardowns, formatCount)] : []),
    ...(shuffles ? [figure<Run>('shuffled records', (run) => run.shuffledRecords, formatCount)] : []),
    figure('passes in all', (run) => run.passes, formatCount),
  ]
}

function accumulatorLines({ variant, accumulators = [] }: Run): string[] {
  return accumulators.map(({ name, value }) => printable(`${name} (${variant}): ${value}`))
}

function heading({ job, dataset, settings, sweep }: Comparison): string {
  const subject = [job?.name, dataset?.name].filter(Boolean).join(' on ')
  const sizes = [
    dataset && countOf(dataset.rows, 'row'),
    settings && !sweep && describePartitions(settings.partitions, settings.partitionBy),
    settings && !sweep && describeWorkers(settings),
  ]
  return printable([subject, sizes.filter(Boolean).join(', ')].filter(Boolean).join(': '))
}

export function describeRunError({ message, record }: RunError): string {
  return printableLines(message) + (record === undefined ? '' : `\n  record: ${printable(record)}`)
}

const FIX_INDENT = '    '

function differenceLines({ baseline, variant, difference }: Verdict): string[] {
  if (!difference?.first) return []
  const heading = difference.onlyInBaseline === undefined ? 'First to differ in' : 'Only in'
  return Object.entries({ [baseline]: difference.first.baseline, [variant]: difference.first.variant })
    .filter(([, records]) => records.length > 0)
    .flatMap(([name, records]) => [
      `${heading} ${name}:`,
      ...records.map(({ position, record }) => `  ${formatCount(position + 1)}: ${record}`),
    ])
    .map(printable)
}

/** The fix is shown once for each code, in the language of the job. */
function describeFinding(
  finding: Finding,
  all: Finding[],
  language: keyof NonNullable<Finding['fix']>,
): string {
  const { code, variant, message, fix } = finding
  const isFirst =
    all.find((other) => other.code === code && other.fix?.[language] === fix?.[language]) === finding
  const snippet = fix && isFirst ? `\n${fix[language].replace(/^/gm, FIX_INDENT)}` : ''
  return printableLines(`${code} (${variant}): ${message}`) + snippet
}

function describeSweep({ points }: Sweep): string {
  const rows = points.flatMap((point) => point.runs.map((run) => ({ ...point, ...run })))
  type Row = (typeof rows)[number]
  const variesBatch = points.some(({ batchSize }) => batchSize !== points[0].batchSize)
  const columns: TableColumn<Row>[] = [
    figure('partitions', (row) => row.partitions, formatCount),
    figure('workers', (row) => row.workers, formatCount),
    ...(variesBatch ? [figure<Row>('batch size', (row) => row.batchSize, formatCount)] : []),
    { title: 'variant', cell: (row) => row.variant },
    { title: 'status', cell: (row) => row.status },
    figure('median time', (row) => row.wallMs?.median, formatMs),
    figure('setups', (row) => row.setups, formatCount),
    figure('peak live heap', (row) => row.peakLiveHeapBytes ?? row.peakPythonHeapBytes, formatBytes),
    { title: 'output', cell: (row) => row.output },
  ]
  return formatTable(columns, rows)
}

function describeProjection({ target, runs, assumptions }: Projection): string {
  const columns: TableColumn<Projection['runs'][number]>[] = [
    { title: 'variant', cell: (run) => run.variant },
    figure('time', (run) => run.wallMs, formatMs),
    {
      title: 'range',
      cell: ({ lowMs, highMs }) =>
        lowMs && highMs ? `${formatMs(lowMs)} to ${formatMs(highMs)}` : undefined,
    },
    ...(runs.some(({ fixedMs }) => fixedMs)
      ? [figure<Projection['runs'][number]>("Spark's fixed cost", (run) => run.fixedMs, formatMs)]
      : []),
    figure('setups', (run) => run.setups, formatCount),
    figure('open at once', (run) => run.openAtOnce, formatCount),
    figure('heap of a task', (run) => run.taskHeapBytes, formatBytes),
  ]
  const title = `Projection, not measured: ${target.rowFactor.toLocaleString('en-US')} times the rows on ${countOf(target.cores, 'core')}`
  return [title, formatTable(columns, runs), 'It assumes:', ...assumptions.map((text) => `- ${text}`)].join(
    '\n',
  )
}

/** The table, then the answer, then what to do about it. */
export function describeComparison(comparison: Comparison): string {
  const { runs, verdicts, findings, summary, sweep, projection, fix } = comparison
  if (fix) return describeFixed(comparison, fix)
  const otherVerdicts = verdicts.map(({ message }) => message).filter((message) => !summary.includes(message))
  const breakEvens = sweep ? verdicts.flatMap(({ breakEven }) => breakEven?.message ?? []) : []
  const paragraphs = [
    heading(comparison),
    isApplication(runs[0])
      ? describeApplications(comparison)
      : sweep
        ? describeSweep(sweep)
        : formatTable([...RUN_COLUMNS, ...extraColumns(runs)], runs),
    describePlans(runs),
    describePrograms(comparison),
    runs.flatMap(accumulatorLines).join('\n'),
    [summary, ...otherVerdicts, ...breakEvens].map(printableLines).join('\n'),
    verdicts
      .flatMap(({ explanation }) => (explanation && !sweep ? printableLines(explanation) : []))
      .join('\n'),
    verdicts.flatMap(differenceLines).join('\n'),
    ...findings.map((finding) => describeFinding(finding, findings, languageOf(runs))),
    projection && describeProjection(projection),
    notCheckedLines(comparison)
      .map((line) => printable(`Not checked: ${line}`))
      .join('\n'),
  ]
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`
}
