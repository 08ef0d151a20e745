import type { Run } from '../model/run.ts'
import { tasksOf } from './run-totals.ts'

/** What Spark lost, and what it did again. A speculative copy of a slow task is no retry. */
export function retriesOf(run: Run): {
  lost: { reason: string; executors: number }[]
  retries: number
  stageRetries: number
  fetchFailures: number
} {
  const tasks = tasksOf(run)
  return {
    lost: run.spark?.lostExecutors ?? [],
    retries: tasks.filter(({ spark }) => spark?.attempt && !spark.speculative).length,
    stageRetries: run.stages.filter(({ attempt }) => attempt > 0).length,
    fetchFailures: tasks.filter(({ status, spark }) => status === 'failed' && spark?.reason === 'FetchFailed')
      .length,
  }
}
