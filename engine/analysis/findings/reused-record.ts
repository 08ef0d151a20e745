import { countOf } from '../../model/units.ts'
import { atPlace, misusesByPlace, type Rule } from './rule.ts'

export const reusedRecord: Rule = {
  code: 'reused-record',
  title: 'One object is changed and given again',
  severity: 'wrong',
  needs: ['records'],
  check: (run) =>
    misusesByPlace(run, 'reused-record').map(([{ partition, place }, ...more]) => ({
      message: `In ${countOf(more.length + 1, 'partition')}, ${run.variant} changes a record${atPlace(place)} after giving it. Spark collects records in batches before it copies them, so the earlier ones arrive with the values of the last.`,
      evidence: { partitions: more.length + 1 },
      chart: { row: 'tasks', partition },
      place,
    })),
  fix: {
    typescript: 'for (const row of rows) yield { ...shared, id: row.id } // a new object each time',
    pyspark: `for row in rows:
    yield {**shared, "id": row["id"]}  # a new dict each time`,
    scala: 'rows.map(row => shared.copy(id = row.id)) // a new object each time',
  },
}
