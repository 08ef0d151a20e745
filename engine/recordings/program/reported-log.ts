// Stages and tasks from the probe's reports alone, where there is no event log.
import { highest } from '../../analysis/statistics.ts'
import type { Run } from '../../model/run.ts'
import { Application } from '../event-log/application.ts'
import type { TaskReport } from '../probe-report.ts'

/** A task then spans only its time in Python. */
export function logFromReports(reports: TaskReport[]): Run | undefined {
  if (reports.length === 0) return undefined
  const application = new Application()
  const startOf = (some: TaskReport[]): number =>
    Math.floor(1000 * some.reduce((first, { startedAt }) => Math.min(first, startedAt), Infinity))
  const endOf = (some: TaskReport[]): number =>
    Math.ceil(highest(some.map(({ startedAt, elapsedMs }) => 1000 * startedAt + elapsedMs)))
  for (const [stage, ofStage] of Map.groupBy(reports, ({ stage }) => stage)) {
    const info = {
      'Stage ID': stage,
      'Stage Name': `stage ${stage}`,
      'Submission Time': startOf(ofStage),
      'Completion Time': endOf(ofStage),
    }
    application.handlers.SparkListenerStageCompleted({ 'Stage Info': info })
    for (const [id, own] of Map.groupBy(ofStage, ({ task }) => task)) {
      const [start, end] = [startOf(own), endOf(own)]
      application.handlers.SparkListenerTaskEnd({
        'Stage ID': stage,
        'Task End Reason': { Reason: 'Success' },
        'Task Info': {
          'Task ID': id,
          Index: own[0].partition,
          'Launch Time': start,
          'Finish Time': end,
          'Executor ID': String(own[0].pid),
        },
        'Task Metrics': { 'Executor Run Time': end - start },
      })
    }
  }
  return application.finish('')
}
