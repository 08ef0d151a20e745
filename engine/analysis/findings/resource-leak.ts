import { countOf, formatCount } from '../../model/units.ts'
import type { Rule } from './rule.ts'

export const resourceLeak: Rule = {
  code: 'resource-leak',
  title: 'Resources are never closed',
  severity: 'wrong',
  check({ variant, setups, teardowns, python }, { hasTeardown }) {
    if (!hasTeardown || setups === undefined || teardowns === undefined) return undefined
    const leaked = setups - teardowns - (python?.sharedSetups ?? 0)
    if (leaked <= 0) return undefined
    return {
      message: `${variant} made ${countOf(setups, 'setup')} and ${countOf(teardowns, 'teardown')}, so each pass leaves ${formatCount(leaked)} open. On Spark they pile up for as long as the executor lives.`,
      evidence: { setups, teardowns, leaked },
      chart: { row: 'setups' },
    }
  },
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
