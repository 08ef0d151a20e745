import { countOf, formatCount, formatMs, listOf } from '../../model/units.ts'
import { retriesOf } from '../retries.ts'
import { tasksOf } from '../run-totals.ts'
import { sum } from '../statistics.ts'
import type { Rule } from './rule.ts'

const MAX_REASONS = 3
const ABOUT_MEMORY = /memory|heap/i

/** For failures that more partitions would not prevent. */
const OTHER_FIX = {
  typescript:
    '// The error names the cause. Spark runs a failed task again, so make its side effects safe to repeat.',
  pyspark: `# The executors' logs name the cause. Spark runs a failed task again, so make its writes safe to repeat:
cursor.execute("INSERT INTO scores VALUES (%s, %s) ON CONFLICT (id) DO NOTHING", row)`,
  scala: `// The executors' logs name the cause. Spark runs a failed task again, so make its writes safe to repeat:
connection.prepareStatement("INSERT INTO scores VALUES (?, ?) ON CONFLICT (id) DO NOTHING")`,
}

export const taskFailures: Rule = {
  code: 'task-failures',
  title: 'Tasks failed',
  severity: 'wrong',
  needs: ['tasks'],
  check(run) {
    const { variant, failures = [] } = run
    const { lost, retries, stageRetries, fetchFailures } = retriesOf(run)
    if (failures.length + lost.length === 0) return undefined
    const tasks = sum(failures.map((failure) => failure.tasks))
    const failed = tasksOf(run).filter(({ status }) => status === 'failed')
    const lostMs = sum(failed.map(({ startMs, endMs }) => endMs - startMs))
    const reasons = failures
      .slice(0, MAX_REASONS)
      .map(({ reason, tasks }) => (failures.length > 1 ? `${reason} (${formatCount(tasks)})` : reason))
    const others =
      failures.length > MAX_REASONS ? [countOf(failures.length - MAX_REASONS, 'other reason')] : []
    const stage = run.stages.find((one) => one.tasks.includes(failed[0]))?.id
    const lostExecutors = sum(lost.map(({ executors }) => executors))
    const sentences = [
      tasks > 0 &&
        `${countOf(tasks, 'task')} of ${variant} failed${lostMs > 0 ? `, after ${formatMs(lostMs)} of work` : ''}: ${listOf([...reasons, ...others])}.`,
      lostExecutors > 0 &&
        `${variant} lost ${countOf(lostExecutors, 'executor')}: ${listOf(lost.map(({ reason, executors }) => (lost.length > 1 ? `${reason} (${formatCount(executors)})` : reason)))}.`,
      retries + stageRetries > 0 &&
        `Spark ran ${listOf([retries > 0 && countOf(retries, 'task'), stageRetries > 0 && countOf(stageRetries, 'stage')].filter((part) => part !== false))} again.`,
    ]
    return {
      message: sentences.filter(Boolean).join(' '),
      evidence: { tasks, reasons: failures.length, lostMs, lostExecutors, retries, fetchFailures },
      chart: { row: 'tasks', stage, partition: failed[0]?.partition },
      lostMs,
      fix: [...failures, ...lost].some(({ reason }) => ABOUT_MEMORY.test(reason)) ? undefined : OTHER_FIX,
    }
  },
  fix: {
    typescript: `// Out of memory: give each task less to hold
rdd.repartition(4 * rdd.getNumPartitions())`,
    pyspark: `# Out of memory: give each task less to hold
rdd.repartition(4 * rdd.getNumPartitions())`,
    scala: `// Out of memory: give each task less to hold
rdd.repartition(4 * rdd.getNumPartitions)`,
  },
}
