import { expect, test } from 'vitest'
import { readLogs } from '../../engine/recordings/event-log/read-logs.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { askSpark, SPARK_TIMEOUT_MS } from './pyspark.ts'

test(
  'logs that Spark writes open in each codec: single, rolling and zipped',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    needs(context, 'java', 'python')
    const logs = await askSpark<string[]>('write_logs.py', scratch().folder)
    expect(logs).toHaveLength(11)
    for (const log of logs) {
      const [{ run, warnings }, ...others] = await readLogs(log)
      expect(
        [run.variant, run.stages.map(({ tasks }) => tasks.length), run.spark?.cores, warnings, others],
        log,
      ).toEqual(['logged', [3, 5], 2, [], []])
      expect(run.stages[1].spark?.operators).toContain('repartition')
    }
  },
)
