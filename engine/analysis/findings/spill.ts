import { countOf, formatBytes } from '../../model/units.ts'
import { sum } from '../statistics.ts'
import type { Rule } from './rule.ts'

export const spill: Rule = {
  code: 'spill',
  title: 'Tasks spill to disk',
  severity: 'slow',
  needs: ['tasks'],
  check(run) {
    const spills = run.stages
      .flatMap(({ id, tasks }) =>
        tasks.flatMap(({ partition, spilledBytes }) =>
          spilledBytes ? { stage: id, partition, spilledBytes } : [],
        ),
      )
      .sort((a, b) => b.spilledBytes - a.spilledBytes)
    if (spills.length === 0) return undefined
    const [{ stage, partition, spilledBytes: mostBytes }] = spills
    const spilledBytes = sum(spills.map((task) => task.spilledBytes))
    return {
      message: `${countOf(spills.length, 'task')} of ${run.variant} held more than fits, and wrote ${formatBytes(spilledBytes)} to disk to read it back later. Partition ${partition} of stage ${stage} wrote the most, ${formatBytes(mostBytes)}. More partitions give each task less to hold.`,
      evidence: { tasks: spills.length, spilledBytes, mostBytes },
      chart: { row: 'tasks', stage, partition },
    }
  },
  fix: {
    typescript: 'pairs.groupByKey(4 * pairs.getNumPartitions())',
    pyspark: 'pairs.groupByKey(numPartitions=4 * pairs.getNumPartitions())',
    scala: 'pairs.groupByKey(4 * pairs.getNumPartitions)',
  },
}
