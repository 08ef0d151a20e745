import { countOf, formatCount, formatMs, formatPercent } from '../../model/units.ts'
import { setupMsOf, taskMsOf, tasksOf } from '../run-totals.ts'
import type { Rule } from './rule.ts'

const NEARLY_ALL = 0.9

export const setupPerRecord: Rule = {
  code: 'setup-per-record',
  title: 'A setup for every record',
  severity: 'slow',
  check(run) {
    const { setups = 0, records } = (run.status === 'stopped' ? run.progress : run) ?? {}
    const tasks = tasksOf(run).filter((task) => task.setups)
    if (!records || setups <= tasks.length) return undefined
    // After a filter or a shuffle, a step sees other records than those that came in.
    const step = run.plan?.steps.find(
      ({ operator, calls }) => calls === setups && !operator.includes('Partition'),
    )
    if (!step && setups < NEARLY_ALL * records.in) return undefined
    const setupMs = setupMsOf(run)
    // A stopped run has not started all its tasks.
    const partitions = (run.status === 'stopped' && run.plan?.steps[0]?.partitions) || tasks.length
    const cost =
      run.status === 'ok'
        ? ` They took ${formatMs(setupMs)}, which is ${formatPercent(setupMs / taskMsOf(run))} of its tasks' time.`
        : ''
    const sofar = run.status === 'ok' ? '' : ' before it was stopped'
    return {
      message: `${run.variant} made ${countOf(setups, 'setup')}${sofar}, one for each record, where one for each partition makes ${formatCount(partitions)}.${cost}`,
      evidence: { setups, records: records.in, tasks: partitions, ...(run.status === 'ok' && { setupMs }) },
      chart: { row: 'setups' },
      place: step?.place,
      lostMs: run.status === 'ok' ? setupMs * (1 - tasks.length / setups) : taskMsOf(run),
    }
  },
  fix: {
    typescript: `rdd.mapPartitions(function* (rows) {
  const db = ctx.setup()
  try {
    for (const row of rows) yield lookUp(row, db)
  } finally {
    ctx.teardown(db)
  }
})`,
    pyspark: `def look_up_all(rows):
    with contextlib.closing(connect()) as db:
        for row in rows:
            yield look_up(row, db)

rdd.mapPartitions(look_up_all)`,
    scala: `rdd.mapPartitions { rows =>
  val db = connect()
  TaskContext.get().addTaskCompletionListener[Unit](_ => db.close())
  rows.map(row => lookUp(row, db))
}`,
  },
}
