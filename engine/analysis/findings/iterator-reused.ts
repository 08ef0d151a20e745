import { countOf } from '../../model/units.ts'
import { atPlace, misusesByPlace, type Rule } from './rule.ts'

export const iteratorReused: Rule = {
  code: 'iterator-reused',
  title: 'Rows are read a second time',
  severity: 'wrong',
  needs: ['iterators'],
  check: (run) =>
    misusesByPlace(run, 'reread').map(([{ partition, step, place }, ...more]) => ({
      message: `In ${countOf(more.length + 1, 'partition')}, ${run.variant} reads its rows again${atPlace(place)} after reading them to the end. An iterator can be read once, so the second reading finds nothing, and no error says so.`,
      evidence: {
        partitions: more.length + 1,
        ...(run.records && { recordsIn: run.records.in, recordsOut: run.records.out }),
      },
      chart: { row: run.plan ? 'plan' : 'tasks', step, partition },
      place,
    })),
  fix: {
    typescript: `const all = [...rows] // if it fits; otherwise do both in one loop
return all.map((row) => [row, all.length])`,
    pyspark: `rows = list(rows)  # if it fits; otherwise do both in one loop
return ((row, len(rows)) for row in rows)`,
    scala: `val all = rows.toVector // if it fits; otherwise do both in one loop
all.iterator.map(row => (row, all.size))`,
  },
}
