// The task table's columns, its order and its totals, which are over every task and not only a page.
import type { Run, Task } from '../../../engine/model/run.ts'
import { formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { taskAt, taskIndex } from '../charts/task-index.ts'
import type { OpenTask } from './open-task.ts'

export interface Column {
  label: string
  read(task: Task): number | undefined
  format(value: number): string
  /** Memory does not add up: its total is the highest. */
  total?: 'sum' | 'most'
}

export const RUN_TIME = 'Run time'

const time = (label: string, read: Column['read']): Column => ({
  label,
  read,
  format: formatMs,
  total: 'sum',
})
const count = (label: string, read: Column['read']): Column => ({
  label,
  read,
  format: formatCount,
  total: 'sum',
})
const size = (label: string, read: Column['read']): Column => ({
  label,
  read,
  format: formatBytes,
  total: 'sum',
})

const COLUMNS: Column[] = [
  { label: 'Start', read: (task) => task.startMs, format: formatMs },
  time(RUN_TIME, (task) => (task.spark?.unmeasured ? undefined : task.runMs)),
  time('Setup', (task) => task.setupMs),
  time('Compute', (task) => task.computeMs),
  time('GC', (task) => task.gcMs),
  count('Setups', (task) => task.setups),
  count('Records in', (task) => task.records?.in),
  count('Records out', (task) => task.records?.out),
  size('Shuffle read', (task) => task.shuffle?.readBytes ?? task.spark?.shuffleReadBytes),
  size('Shuffle write', (task) => task.shuffle?.writeBytes ?? task.spark?.shuffleWriteBytes),
  size('Spill', (task) => task.spilledBytes),
  {
    ...size(
      'Peak memory',
      (task) => task.peakLiveHeapBytes ?? task.peakPythonHeapBytes ?? task.peakPythonResidentBytes,
    ),
    total: 'most',
  },
]

/** What tells tasks apart, as against what was measured of them. */
export const NAMING = ['Partition', 'Stage', 'Variant', 'Worker', 'Status'] as const
const STATUSES = ['ok', 'running', 'killed', 'failed']

/** A column that is nothing in every task is left out. */
export function columnsOf(runs: Run[]): Column[] {
  return COLUMNS.filter(
    ({ label, read }) => label === RUN_TIME || runs.some((run) => taskIndex(run).tasks.some(read)),
  )
}

/** The columns that a narrow window does without, the least useful first. A task's own panel has them all. */
export function spareColumns(runs: Run[]): string[] {
  const areAllOk = runs.every((run) => taskIndex(run).tasks.every(({ status }) => status === 'ok'))
  const hasOneStage = runs.every(({ stages }) => stages.length <= 1)
  const labels = [
    areAllOk && 'Status',
    hasOneStage && 'Stage',
    'Start',
    'Worker',
    'Compute',
    'GC',
    'Records out',
  ]
  return labels.filter((label) => label !== false)
}

export function taskCount(runs: Run[]): number {
  return runs.reduce((total, run) => total + taskIndex(run).tasks.length, 0)
}

export function totalOf(run: Run, { read, format, total }: Column): string {
  if (!total) return ''
  let figure: number | undefined
  for (const task of taskIndex(run).tasks) {
    const value = read(task)
    if (value !== undefined)
      figure = total === 'sum' ? (figure ?? 0) + value : Math.max(figure ?? value, value)
  }
  return figure === undefined ? '–' : `${total === 'most' ? 'max ' : ''}${format(figure)}`
}

function keyReader(
  runs: Run[],
  place: number,
  label: string,
): (task: Task, at: number) => number | undefined {
  const run = runs[place]
  const index = taskIndex(run)
  if (label === 'Variant') return () => place
  if (label === 'Stage') return (_, at) => run.stages[index.stage[at]].id
  if (label === 'Partition') return (task) => task.partition
  if (label === 'Status') return (task) => STATUSES.indexOf(task.status)
  if (label !== 'Worker') return COLUMNS.find((column) => column.label === label)!.read
  const names = [...new Set(runs.flatMap((one) => taskIndex(one).workers))]
  names.sort(new Intl.Collator('en', { numeric: true }).compare)
  const ranks = new Map(names.map((name, rank) => [name, rank]))
  return (task) => ranks.get(task.worker)
}

/** Gives a function for any page of the tasks in that order. Tasks that lack the figure come last either way. */
export function sortedTasks(
  runs: Run[],
  label: string,
  isDescending: boolean,
): (from: number, to: number) => OpenTask[] {
  const keys = new Float64Array(taskCount(runs))
  let next = 0
  const firsts = runs.map((run, place) => {
    const [first, read] = [next, keyReader(runs, place, label)]
    taskIndex(run).tasks.forEach((task, at) => {
      const value = read(task, at)
      keys[next++] = value === undefined ? Infinity : isDescending ? -value : value
    })
    return first
  })
  // Sorting the bare numbers needs no comparator and is several times quicker; a page then looks up its own.
  const sorted = keys.toSorted()
  return (from, to) => {
    if (from >= keys.length) return []
    const [least, most] = [sorted[from], sorted[Math.min(to, keys.length) - 1]]
    const rows: number[] = []
    for (let row = 0; row < keys.length; row++) if (keys[row] >= least && keys[row] <= most) rows.push(row)
    const skipped = from - sorted.indexOf(least)
    return rows
      .sort((a, b) => (keys[a] === keys[b] ? a - b : keys[a] - keys[b]))
      .slice(skipped, skipped + to - from)
      .map((row) => {
        const place = firsts.findLastIndex((first) => first <= row)
        return { run: runs[place], ...taskAt(runs[place], row - firsts[place]) }
      })
  }
}
