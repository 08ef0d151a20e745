import { expect, test } from 'vitest'
import { templateFor } from '../../src/renderer/editor/dataset-templates.ts'
import { TEMPLATES } from '../../src/renderer/editor/templates.ts'
import { needs } from '../support/needs.ts'
import { SPARK_TIMEOUT_MS, sparkCli } from './pyspark.ts'

const SHAPE = { columns: [{ name: 'Airport Name', type: 'text' as const }], firstRows: [{}] }
const ON_SPARK = TEMPLATES.filter(({ language, name }) => language !== 'TypeScript' && name !== 'script.py')

test.for(ON_SPARK)(
  '$name runs as it stands, on its own data and on a dataset',
  { timeout: SPARK_TIMEOUT_MS },
  async ({ name, text }, context) => {
    needs(context, 'java', 'python')
    const { compare, write, quick } = sparkCli()
    const data = ['--data', write('a.csv', 'Airport Name,n\nOslo Gardermoen,1\n,2\n'), '--partitions', '2']
    for (const [source, flags] of [
      [text, []],
      [templateFor(name, SHAPE)!, data],
    ] as const) {
      const { comparison } = await compare(write(name, source), ...flags, '--repeats', '1', ...quick)
      expect(comparison.verdicts).toMatchObject([{ output: 'identical' }])
    }
  },
)
