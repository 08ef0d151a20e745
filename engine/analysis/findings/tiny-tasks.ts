import { countOf, formatMs } from '../../model/units.ts'
import { workingStages } from '../run-totals.ts'
import { median } from '../statistics.ts'
import type { Rule } from './rule.ts'

const MIN_TASKS = 50
const MIN_TASKS_PER_WORKER = 8
const TINY_MS = 2

export const tinyTasks: Rule = {
  code: 'tiny-tasks',
  title: 'Tasks are too small',
  severity: 'note',
  needs: ['tasks'],
  check(run) {
    const { cores: workers } = run
    if (workers === undefined) return undefined
    for (const { id: stage, tasks } of workingStages(run)) {
      if (tasks.length < Math.max(MIN_TASKS, MIN_TASKS_PER_WORKER * workers)) continue
      const medianMs = median(tasks.map(({ runMs, pythonMs }) => pythonMs ?? runMs))
      const medianRecords = Math.round(median(tasks.map(({ records }) => records?.in ?? 0)))
      if (medianMs >= Math.max(TINY_MS, median(tasks.map(({ fixedMs = 0 }) => fixedMs)))) continue
      return {
        message: `${run.variant} runs ${countOf(tasks.length, 'task')} on ${countOf(workers, 'worker')}, and the median one has ${countOf(medianRecords, 'record')} and takes ${formatMs(medianMs)}. Spark spends longer than that just starting a task. A few partitions for each core are enough.`,
        evidence: { tasks: tasks.length, workers, medianMs, medianRecords },
        chart: { row: 'tasks', stage },
      }
    }
    return undefined
  },
  fix: {
    typescript: 'rdd.coalesce(8)',
    pyspark: 'rdd.coalesce(3 * sc.defaultParallelism)',
    scala: 'rdd.coalesce(3 * sc.defaultParallelism)',
  },
}
