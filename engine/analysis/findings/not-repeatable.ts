import type { Variation } from '../../model/run.ts'
import { describeFields } from '../output.ts'
import type { Rule } from './rule.ts'

function describe({ records, fields, count }: Variation): string {
  if (!records) return 'gives the same records in another order each time that it runs'
  if (count) return 'gives another number of records each time that it runs'
  if (fields.length === 0) return 'gives other records each time that it runs'
  return `gives other values in ${describeFields(fields)} each time that it runs`
}

export const notRepeatable: Rule = {
  code: 'not-repeatable',
  title: 'The output differs from one pass to the next',
  severity: 'note',
  needs: ['repeats', 'records'],
  check: ({ variant, varies }) =>
    varies && {
      message: `${variant} ${describe(varies)}. That comes from the job, as from a clock or a random number, and not from the way that it is run. A task that Spark retries would differ too.`,
      evidence: { fields: varies.fields.length, orderOnly: Number(!varies.records) },
      chart: { row: 'ordering' },
    },
  fix: {
    typescript: `// Derive ids from the record, and take the time once, in beforeAll
const id = createHash('sha1').update(JSON.stringify(row)).digest('hex')`,
    pyspark: `# Derive ids from the record, and take the time once, on the driver
row_id = uuid.uuid5(uuid.NAMESPACE_OID, repr(row))`,
    scala: `// Derive ids from the record, and take the time once, on the driver
val id = UUID.nameUUIDFromBytes(row.toString.getBytes)`,
  },
}
