import type { Run, Stage, Task } from '../../model/run.ts'
import { countOf, formatCount, formatMs, formatRatio } from '../../model/units.ts'
import { hasEvidence, workingStages } from '../run-totals.ts'
import { mean } from '../statistics.ts'
import type { Rule, Observation } from './rule.ts'

/** A straggler has this many times the rows, or takes this many times as long, as the others do on average. */
const STRAGGLER = 3
const MIN_EXTRA_ROWS = 100
const MIN_EXTRA_MS = 25
/** A log is one pass, in which an executor's first tasks also load classes and warm the JIT. */
const MIN_EXTRA_MS_IN_ONE_PASS = 2000
/** A Python worker's first task also imports packages, and sets up what later tasks share. */
const MIN_EXTRA_MS_OF_A_FIRST_TASK = 15_000
/** Where each task has fixed costs, such as its exchange with the JVM, those vary by tens of milliseconds. */
const MIN_EXTRA_MS_BESIDE_FIXED_COSTS = 250
/** The pass that the chart shows must bear a straggler out by this factor. */
const CONFIRMED = 2
/** A key is named when it has this share of its partition's rows. */
const HOT = 0.25

const rowsOf = (task: Task): number => task.records?.in ?? 0
/** Setups are left out, because the first task on a worker may pay for a shared one. */
const workOf = (task: Task): number => task.leastWorkMs ?? (task.pythonMs ?? task.runMs) - (task.setupMs ?? 0)

const inPass = ({ leastWorkMs }: Task): string => (leastWorkMs === undefined ? '' : ' in its quickest pass')

/** The task with the most of something, and the mean of the others that have any rows. */
function outlier(tasks: Task[], of: (task: Task) => number): { task: Task; most: number; usual: number } {
  const [task, ...others] = tasks.toSorted((a, b) => of(b) - of(a))
  const busy = tasks.some(rowsOf) ? others.filter(rowsOf) : others
  return { task, most: of(task), usual: busy.length > 0 ? mean(busy.map(of)) : 0 }
}

function hotKeyOf(task: Task): string {
  const { key, records, exact } = task.hotKey ?? { records: 0 }
  if (!task.hotKey || records < HOT * rowsOf(task)) return ''
  return ` The hot key is ${key}, with ${exact ? '' : 'at least '}${countOf(records, 'row')}.`
}

function skewIn(run: Run, { id: stage, tasks }: Stage): Observation | undefined {
  if (tasks.length < 2) return undefined
  const [rows, work] = [outlier(tasks, rowsOf), outlier(tasks, workOf)]
  const where = ({ partition }: Task): string =>
    `Partition ${partition}${run.stages.length > 1 ? ` of stage ${stage}` : ''} of ${run.variant}`
  const lostMs = work.most - work.usual
  const hasPasses = hasEvidence(run, 'passes')
  if (!hasPasses && lostMs < MIN_EXTRA_MS_IN_ONE_PASS) return undefined
  if (rows.most >= STRAGGLER * rows.usual && rows.most - rows.usual >= MIN_EXTRA_ROWS) {
    return {
      message: `${where(rows.task)} has ${countOf(rows.most, 'row')}, where the others average ${formatCount(rows.usual)}, so this skew comes from rows. It takes ${formatMs(workOf(rows.task))}${inPass(rows.task)}.${hotKeyOf(rows.task)}`,
      evidence: { rows: rows.most, usualRows: rows.usual, ms: workOf(rows.task) },
      chart: { row: 'tasks', stage, partition: rows.task.partition },
      lostMs,
    }
  }
  // One slow task in one pass of a job is chance. Its least time over several passes is not.
  if (hasPasses && work.task.leastWorkMs === undefined) return undefined
  const isAmongFirst = tasks.filter(({ startMs }) => startMs < work.task.startMs).length < (run.cores ?? 1)
  if (!hasPasses && work.task.pythonMs !== undefined && isAmongFirst && lostMs < MIN_EXTRA_MS_OF_A_FIRST_TASK)
    return undefined
  const shown = (task: Task): number => (task.pythonMs ?? task.runMs) - (task.setupMs ?? 0)
  if (shown(work.task) < CONFIRMED * mean(tasks.filter((task) => task !== work.task).map(shown)))
    return undefined
  if (work.task.fixedMs !== undefined && lostMs < MIN_EXTRA_MS_BESIDE_FIXED_COSTS) return undefined
  if (work.usual === 0 || work.most < STRAGGLER * work.usual || lostMs < MIN_EXTRA_MS) return undefined
  const cause =
    rows.most === 0
      ? '. The log counts no rows here, so it cannot say why'
      : `, with ${countOf(rowsOf(work.task), 'row')}. So this skew comes from the cost of each row`
  return {
    message: `${where(work.task)} takes ${formatMs(work.most)}${inPass(work.task)}, ${formatRatio(work.most / work.usual)} as long as the others${cause}.${hotKeyOf(work.task)}`,
    evidence: { ms: work.most, usualMs: work.usual, rows: rowsOf(work.task) },
    chart: { row: 'tasks', stage, partition: work.task.partition },
    lostMs,
  }
}

export const skew: Rule = {
  code: 'skew',
  title: 'One task holds up its stage',
  severity: 'slow',
  needs: ['tasks'],
  check(run) {
    return workingStages(run)
      .flatMap((stage) => skewIn(run, stage) ?? [])
      .sort((a, b) => (b.lostMs ?? 0) - (a.lostMs ?? 0))[0]
  },
  fix: {
    typescript: `// Deal the rows out before the costly step. By key, combine first (reduceByKey).
rdd.repartition(rdd.getNumPartitions()).map(costly)`,
    pyspark: `# Deal the rows out before the costly step. By key, combine first (reduceByKey).
rdd.repartition(rdd.getNumPartitions()).map(costly)`,
    scala: `// Deal the rows out before the costly step. By key, combine first (reduceByKey).
rdd.repartition(rdd.getNumPartitions).map(costly)`,
  },
}
