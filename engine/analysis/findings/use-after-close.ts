import { atPlace, misusesByPlace, type Rule } from './rule.ts'

export const useAfterClose: Rule = {
  code: 'use-after-close',
  title: 'A resource is used after it was closed',
  severity: 'wrong',
  needs: ['closing'],
  check(run) {
    const quiet =
      run.status === 'ok'
        ? ' This resource does not complain: it may reconnect each time, or lose what it is given.'
        : ''
    return misusesByPlace(run, 'used-after-close').map(([{ partition, place }]) => ({
      message: `In partition ${partition}, ${run.variant} uses a resource${atPlace(place)} after its teardown. An iterator is lazy, so a teardown on the line after it runs before any record is read.${quiet}`,
      evidence: { partition },
      chart: { row: 'setups', partition },
      place,
    }))
  },
  fix: {
    typescript: `rdd.mapPartitions((rows) => {
  const db = ctx.setup()
  ctx.onTaskCompletion(() => ctx.teardown(db)) // not right away
  return rows.map((row) => lookUp(row, db))
})`,
    pyspark: `def look_up_all(rows):
    with contextlib.closing(connect()) as db:
        for row in rows:
            yield look_up(row, db)  # not: return map(...)`,
    scala: `rdd.mapPartitions { rows =>
  val db = connect()
  TaskContext.get().addTaskCompletionListener[Unit](_ => db.close()) // not right away
  rows.map(row => lookUp(row, db))
}`,
  },
}
