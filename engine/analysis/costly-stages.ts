// Where an application's time went.
import type { Run, Stage } from '../model/run.ts'
import { sum } from './statistics.ts'

export interface StageCost {
  stage: Stage
  /** The time of all its tasks together, failed ones included, and its share of the application's. */
  taskMs: number
  share: number
  failedTasks: number
}

/** The costliest first. A task that was lost logged no metrics, so its span stands for its time. */
export function stageCosts({ stages }: Run): StageCost[] {
  const times = stages.map(({ tasks }) =>
    sum(tasks.map(({ runMs, startMs, endMs, spark }) => (spark?.unmeasured ? endMs - startMs : runMs))),
  )
  const wholeMs = sum(times) || 1
  return stages
    .map((stage, at) => ({
      stage,
      taskMs: times[at],
      share: times[at] / wholeMs,
      failedTasks: stage.tasks.filter(({ status }) => status === 'failed').length,
    }))
    .sort((a, b) => b.taskMs - a.taskMs)
}

/** Never Spark's own housekeeping. */
export function costliestStage(run: Run): StageCost | undefined {
  return stageCosts(run).find(({ stage, taskMs }) => taskMs > 0 && !stage.spark?.housekeeping)
}
