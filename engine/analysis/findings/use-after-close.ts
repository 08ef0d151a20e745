import { atPlace, type Rule } from './rule.ts'

export const useAfterClose: Rule = {
  code: 'use-after-close',
  title: 'A resource is used after it was closed',
  severity: 'wrong',
  check(run) {
    const misuse = run.signs?.find(({ kind }) => kind === 'used-after-close')
    if (!misuse) return undefined
    const { partition, place } = misuse
    const quiet = run.status === 'ok' ? ' This resource does not complain; a real connection would.' : ''
    return {
      message: `In partition ${partition}, ${run.variant} uses a resource${atPlace(place)} after its teardown. An iterator is lazy, so a teardown on the line after it runs before any record is read.${quiet}`,
      evidence: { partition },
      chart: { row: 'setups', partition },
      place,
    }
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
