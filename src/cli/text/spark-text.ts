import type { Comparison, Verdict } from '../../../engine/model/comparison.ts'
import type { Run, Stage } from '../../../engine/model/run.ts'
import { planFigures, planNote } from '../../../engine/analysis/plan-notes.ts'
import { mainPlanOf, stageContents, stageName } from '../../../engine/analysis/stage-figures.ts'
import { highest, sum } from '../../../engine/analysis/statistics.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { figure, formatTable, type TableColumn } from './table.ts'
import { printable } from './printable.ts'

const MAX_ROWS = 20
const QUANTILES = ['least', '25%', 'median', '75%', 'most']

const COLUMNS: TableColumn<Stage>[] = [
  { title: 'stage', cell: stageName },
  { title: 'status', cell: ({ spark }) => spark?.status },
  figure('tasks', ({ tasks }) => tasks.length, formatCount),
  ...QUANTILES.map((title, at) => figure<Stage>(title, ({ spark }) => spark?.summary.runMs?.[at], formatMs)),
  figure('shuffled', ({ spark }) => spark?.totals.shuffleWriteBytes, formatBytes),
  { title: 'operators', cell: (stage) => stageContents(stage).join(' → '), maxWidth: 60 },
]

const PYTHON_COLUMNS: TableColumn<Stage>[] = [
  {
    ...figure('connections', () => 0, formatCount),
    cell: ({ tasks }) =>
      tasks.some(({ unreported, status }) => unreported && status === 'ok')
        ? 'not counted'
        : formatCount(sum(tasks.map(({ setups = 0, status }) => (status === 'failed' ? 0 : setups)))),
  },
  figure(
    'Python memory',
    ({ tasks }) => highest(tasks.map((task) => task.peakPythonResidentBytes ?? 0)) || undefined,
    formatBytes,
  ),
]

function describeStages({ variant, spark, stages, python, sites }: Run): string {
  const runMsOf = (stage: Stage): number => stage.spark?.totals.runMs ?? 0
  const longest = stages.toSorted((a, b) => runMsOf(b) - runMsOf(a)).slice(0, MAX_ROWS)
  const which =
    stages.length > MAX_ROWS ? `the ${MAX_ROWS} longest of ${countOf(stages.length, 'stage')}` : 'each stage'
  const title = printable(`${variant}${spark?.version ? ` (Spark ${spark.version})` : ''}`)
  if (stages.length === 0) return title
  return `${title}: task run times in ${which}\n${formatTable(
    COLUMNS.toSpliced(-1, 0, ...PYTHON_COLUMNS.slice(0, python ? 2 : sites ? 1 : 0)),
    stages.filter((stage) => longest.includes(stage)),
  )}`
}

function describeChanges({ baseline, variant, stages = [] }: Verdict): string {
  const changed = stages.filter(({ changes }) => changes.length > 0)
  if (changed.length === 0) return ''
  const lines = changed.slice(0, MAX_ROWS).map((pair) => {
    const [before, after] = [pair.baseline, pair.variant].map((key) => (key ? stageName(key) : '-'))
    return `  stage ${before} → ${after}: ${pair.changes.join('; ')}`
  })
  const rest =
    changed.length > MAX_ROWS
      ? [`  and ${formatCount(changed.length - MAX_ROWS)} more, in --json and --report`]
      : []
  return [`From ${baseline} to ${variant}:`, ...lines, ...rest].map(printable).join('\n')
}

export function describeApplications({ runs, verdicts }: Comparison): string {
  return [...runs.map(describeStages), ...verdicts.map(describeChanges)].filter(Boolean).join('\n\n')
}

/** Each run's main query, when it is short enough to read in a terminal. */
export function describePlans(runs: Run[]): string {
  const plans = runs.flatMap((run) => {
    const nodes = mainPlanOf(run)?.nodes ?? []
    if (nodes.length === 0 || nodes.length > MAX_ROWS) return []
    const lines = nodes.map((node) =>
      `${' '.repeat(2 + node.depth)}${node.name}${planNote(node) ? `  [${planNote(node)}]` : ''}  ${planFigures(node)}`.trimEnd(),
    )
    return [`Physical plan of ${run.variant}:`, ...lines].map(printable).join('\n')
  })
  return plans.join('\n\n')
}
