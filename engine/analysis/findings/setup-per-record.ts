import type { Run } from '../../model/run.ts'
import { countOf, formatCount, formatMs, formatPercent } from '../../model/units.ts'
import { sum } from '../statistics.ts'
import { setupMsOf, taskMsOf, tasksOf } from '../run-totals.ts'
import { atPlace, type Rule, type Observation } from './rule.ts'

const NEARLY_ALL = 0.9

/** Fewer for each task could be a pool that fills on first use. */
const MIN_PER_TASK = 10

/** A script has many stages, and a filter may come before the step that connects. */
function inScript(run: Run): Observation | undefined {
  const { perRecordSetups = 0, setupPlace: place } = run.python ?? {}
  const connecting = tasksOf(run).filter(({ setups }) => setups)
  const forEach = run.stages.flatMap(({ tasks }) => {
    const [setups, records] = [
      sum(tasks.map((task) => task.setups ?? 0)),
      sum(tasks.map((task) => task.records?.in ?? 0)),
    ]
    const busy = tasks.filter((task) => task.setups)
    return records > 0 && setups > busy.length && setups >= NEARLY_ALL * records ? busy : []
  })
  const isInside = forEach.length === 0 && perRecordSetups >= Math.max(1, MIN_PER_TASK * connecting.length)
  if (forEach.length === 0 && !isInside) return undefined
  const tasks = isInside ? connecting : forEach
  const setups = isInside ? perRecordSetups : sum(tasks.map((task) => task.setups ?? 0))
  const how = isInside ? 'inside a function that Spark calls for each record' : 'one for each record'
  return {
    message: `${run.variant} opened ${countOf(setups, 'connection')}${atPlace(place)}, ${how}, where one for each partition makes ${formatCount(tasks.length)}.`,
    evidence: {
      setups,
      tasks: tasks.length,
      ...(!isInside && { records: sum(tasks.map((task) => task.records?.in ?? 0)) }),
    },
    chart: { row: 'setups' },
    place,
  }
}

export const setupPerRecord: Rule = {
  code: 'setup-per-record',
  title: 'A setup for every record',
  severity: 'slow',
  check(run) {
    if (run.spark?.source === 'script') return inScript(run)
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
