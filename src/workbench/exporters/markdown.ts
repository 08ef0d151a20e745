import { stageCosts } from '../../../engine/analysis/costly-stages.ts'
import { notCheckedLines } from '../../../engine/analysis/not-checked.ts'
import { dateOf, isApplication, languageOf, tasksOf } from '../../../engine/analysis/run-totals.ts'
import { lineReader } from '../../../engine/analysis/source-lines.ts'
import { stageContents, stageName } from '../../../engine/analysis/stage-figures.ts'
import type { Comparison, Verdict } from '../../../engine/model/comparison.ts'
import type { Finding } from '../../../engine/model/finding.ts'
import { describePartitions, describeWorkers } from '../../../engine/model/partitioning.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs, formatPercent } from '../../../engine/model/units.ts'

const MAX_LINES = 5
const MAX_STAGES = 20
const FENCES = { typescript: 'ts', pyspark: 'python', scala: 'scala' }

/** Stays text on GitHub and GitLab: no markup, no link, and no mention that would notify someone. */
function text(words: string): string {
  return words
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]|~#$!]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)]/gi, '\\$&')
    .replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[sign] ?? sign)
    .replaceAll('@', '@&#8203;')
}

function code(source: string, language = ''): string {
  const longest = (source.match(/`+/g) ?? []).reduce((most, ticks) => Math.max(most, ticks.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${language}\n${source.trimEnd()}\n${fence}`
}

/** Columns that no row has a value for are left out. */
function table<Row>(rows: Row[], columns: Record<string, (row: Row) => string | false | undefined>): string {
  const used = Object.entries(columns).filter(([, cell]) => rows.some(cell))
  const lines = [
    used.map(([title]) => title),
    used.map(([title]) => (['variant', 'status', 'output', 'line', 'code'].includes(title) ? '---' : '---:')),
    ...rows.map((row) => used.map(([, cell]) => text(cell(row) || ''))),
  ]
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const shown = (value: number | undefined, format: (value: number) => string): string | false =>
  value !== undefined && format(value)

function runTable({ runs, verdicts }: Comparison): string {
  return table<Run>(runs, {
    variant: (run) => run.variant,
    status: (run) => runs.some(({ status }) => status !== 'ok') && run.status,
    time: (run) => shown(run.wallMs?.median, formatMs),
    tasks: (run) => formatCount(tasksOf(run).length),
    setups: (run) => shown(run.setups, formatCount),
    'records out': (run) => !isApplication(run) && shown(run.records?.out, formatCount),
    shuffled: (run) =>
      runs.some(({ shuffledBytes }) => shuffledBytes) && shown(run.shuffledBytes, formatBytes),
    'peak live heap': (run) => shown(run.peakLiveHeapBytes, formatBytes),
    'peak Python memory': (run) => shown(run.peakPythonHeapBytes ?? run.peakPythonResidentBytes, formatBytes),
    output: (run) => verdicts.find(({ variant }) => variant === run.variant)?.output,
  })
}

function sweepTable({ sweep }: Comparison): string | undefined {
  const rows = sweep?.points.flatMap((point) => point.runs.map((run) => ({ ...point, ...run })))
  return (
    rows &&
    table(rows, {
      partitions: (row) => formatCount(row.partitions),
      workers: (row) => formatCount(row.workers),
      'batch size': (row) =>
        rows.some(({ batchSize }) => batchSize !== row.batchSize) && shown(row.batchSize, formatCount),
      variant: (row) => row.variant,
      time: (row) => shown(row.wallMs?.median, formatMs) || row.status,
      setups: (row) => shown(row.setups, formatCount),
    })
  )
}

function projectionParts({ projection }: Comparison): string[] {
  if (!projection?.runs.length) return []
  const { target, runs, assumptions } = projection
  return [
    `### Projection, not measured: ${formatCount(target.rowFactor)} times the rows on ${countOf(target.cores, 'core')}`,
    table(runs, {
      variant: (run) => run.variant,
      time: (run) => formatMs(run.wallMs),
      'open at once': (run) => shown(run.openAtOnce, formatCount),
      'heap of a task': (run) => shown(run.taskHeapBytes, formatBytes),
    }),
    assumptions.map((line) => `- ${text(line)}`).join('\n'),
  ]
}

function differenceParts({ baseline, variant, difference }: Verdict): string[] {
  const { first } = difference ?? {}
  const sides = first
    ? ([
        [baseline, first.baseline],
        [variant, first.variant],
      ] as const)
    : []
  return sides.flatMap(([name, records]) =>
    records.length === 0
      ? []
      : [`Differing records of ${text(name)}:`, code(records.map(({ record }) => record).join('\n'))],
  )
}

function findingParts(finding: Finding, { findings, runs }: Comparison): string[] {
  const { code: name, title = name, message, fix } = finding
  const isFirst = findings.find((other) => other.code === name) === finding
  const snippet = fix && isFirst ? [code(fix[languageOf(runs)], FENCES[languageOf(runs)])] : []
  return [`**${text(title)}** (${text(name)}). ${text(message)}`, ...snippet]
}

function fixParts({ fix }: Comparison): string[] {
  if (!fix) return []
  const lines = [
    ...fix.checks.map(({ name, result, detail }) => `${name}: ${result}. ${detail}`),
    ...fix.refusals.map(({ code, place, reason }) => `Not rewritten (${code}), at ${place}: ${reason}.`),
  ]
  return [
    '### The rewrite',
    fix.patch && code(fix.patch, 'diff'),
    lines.map((line) => `- ${text(line)}`).join('\n'),
  ]
}

function stageParts({ runs }: Comparison): string[] {
  return runs.filter(isApplication).flatMap((run) => {
    const costs = stageCosts(run).slice(0, MAX_STAGES)
    const cells = table(costs, {
      stage: ({ stage }) => stageName(stage),
      'task time': ({ taskMs }) => formatMs(taskMs),
      share: ({ share }) => formatPercent(share),
      tasks: ({ stage }) => formatCount(stage.tasks.length),
      failed: ({ failedTasks }) => failedTasks > 0 && formatCount(failedTasks),
      'peak heap': ({ stage }) => shown(stage.spark?.peakHeapBytes, formatBytes),
      code: ({ stage }) => stageContents(stage).join(' → '),
    })
    return costs.length > 0 ? [`### The costliest stages of ${text(run.variant)}`, cells] : []
  })
}

function lineParts(comparison: Comparison): string[] {
  return comparison.runs.flatMap((run) => {
    const lines = run.lines?.slice(0, MAX_LINES).map(({ place }) => lineReader(comparison, run)(place)) ?? []
    const cells = table(lines, {
      line: ({ place }) => place,
      time: ({ ms }) => formatMs(ms),
      code: (line) => line.text?.trim(),
    })
    return lines.length > 0 ? [`### The costliest lines of ${text(run.variant)}`, cells] : []
  })
}

function contextLine({ dataset, settings, machine, runs, createdAt }: Comparison): string {
  const facts = [
    dataset && `${dataset.name}, ${countOf(dataset.rows, 'row')}`,
    settings && describePartitions(settings.partitions, settings.partitionBy),
    settings && describeWorkers(settings),
    machine && `${machine.cpu}, ${machine.platform}`,
    ...new Set(runs.map((run) => dateOf(run, createdAt).slice(0, 10))),
  ]
  return text(facts.filter(Boolean).join(' · '))
}

/** For a pull request: the verdict first, and the source folded away. */
export function toMarkdown(comparison: Comparison): string {
  const { job, scripts, summary, runs, verdicts, findings, warnings } = comparison
  const sources = job ? [job] : (scripts?.filter(({ source }) => source) ?? [])
  const others = [
    ...verdicts.map(({ message }) => message).filter((message) => !summary.includes(message)),
    ...verdicts.flatMap(({ explanation }) => explanation ?? []),
    ...runs.flatMap(({ error }) =>
      error ? [error.message, ...(error.record ? [`The record: ${error.record}`] : [])] : [],
    ),
    ...warnings,
  ]
  const parts = [
    `## ${text(job?.name ?? runs.map(({ variant }) => variant).join(' against '))}`,
    `**${text(summary.trim())}**`,
    ...fixParts(comparison),
    runTable(comparison),
    others.map((line) => `- ${text(line)}`).join('\n'),
    ...verdicts.flatMap(differenceParts),
    sweepTable(comparison),
    findings.length > 0 && '### Findings',
    ...findings.flatMap((finding) => findingParts(finding, comparison)),
    ...lineParts(comparison),
    ...stageParts(comparison),
    ...notCheckedLines(comparison).map((line) => `Not checked: ${text(line)}`),
    ...projectionParts(comparison),
    ...sources.flatMap(({ name, source }) => [
      '<details><summary>Source</summary>',
      text(name),
      code(source, /\.(scala|java)$/.exec(name)?.[1] ?? (/\.py\b/.test(name) ? 'python' : 'ts')),
      '</details>',
    ]),
    `${contextLine(comparison)}${runs.every(({ spark }) => spark) ? '' : '. Times on threads are not times on Spark.'}`,
  ]
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
