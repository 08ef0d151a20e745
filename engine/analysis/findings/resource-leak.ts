import { countOf, formatCount } from '../../model/units.ts'
import { atPlace, type Rule } from './rule.ts'

export const resourceLeak: Rule = {
  code: 'resource-leak',
  title: 'Resources are never closed',
  severity: 'wrong',
  needs: ['closing'],
  check: ({ variant, teardowns, sites = [] }) =>
    sites.flatMap(({ place, calls, closed = 0, leaked }) =>
      leaked
        ? {
            message: `${variant} made ${countOf(calls, 'setup')} and ${closed === teardowns ? countOf(closed, 'teardown') : `closed ${formatCount(closed)} of them`}${atPlace(place)}, so it leaves ${formatCount(leaked)} open that no later task uses. On Spark they pile up for as long as the worker lives.`,
            evidence: { setups: calls, teardowns: closed, leaked },
            chart: { row: 'setups' },
            place,
          }
        : [],
    ),
  fix: {
    typescript: `const db = ctx.setup()
ctx.onTaskCompletion(() => ctx.teardown(db))`,
    pyspark: `def look_up_all(rows):
    db = connect()
    try:
        yield from (look_up(row, db) for row in rows)
    finally:
        db.close()`,
    scala: `val db = connect()
TaskContext.get().addTaskCompletionListener[Unit](_ => db.close())`,
  },
}
