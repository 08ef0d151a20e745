import { countOf, formatCount } from '../../model/units.ts'
import { taskMsOf, workingStages } from '../run-totals.ts'
import { sum } from '../statistics.ts'
import type { Rule } from './rule.ts'

/** A narrow stage at the end, such as one that merges results, is no loss. */
const MAIN_SHARE = 0.5

export const idleWorkers: Rule = {
  code: 'idle-workers',
  title: 'Workers have nothing to do',
  severity: 'note',
  needs: ['tasks'],
  check(run) {
    const { cores: workers } = run
    if (workers === undefined) return undefined
    const leastMs = MAIN_SHARE * taskMsOf(run)
    for (const { id: stage, tasks } of workingStages(run)) {
      const stageMs = sum(tasks.map(({ runMs }) => runMs))
      if (tasks.length >= workers || stageMs < leastMs) continue
      const idle = workers - tasks.length
      return {
        message: `${run.variant} has ${countOf(tasks.length, 'partition')}${run.stages.length > 1 ? ` in stage ${stage}` : ''} for ${countOf(workers, 'worker')}, so ${formatCount(idle)} ${idle === 1 ? 'stays' : 'stay'} idle. A task runs on one core, so there must be at least as many partitions as cores.`,
        evidence: { partitions: tasks.length, workers, idle },
        chart: { row: 'tasks', stage },
      }
    }
    return undefined
  },
  fix: {
    typescript: 'export const partitions = 8 // or rdd.repartition(8)',
    pyspark: 'rdd.repartition(3 * sc.defaultParallelism)',
    scala: 'rdd.repartition(3 * sc.defaultParallelism)',
  },
}
