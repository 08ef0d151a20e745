import { expect, test } from 'vitest'
import { cli, parseJsonLines } from '../../support/cli.ts'

const javaHash = (text: string): number => [...text].reduce((hash, c) => (31 * hash + c.charCodeAt(0)) | 0, 0)

test('generated rows are placed by String.hashCode, and data counts the same', async () => {
  const { run, write } = cli()
  write('job.js', 'export const variants = { it: (rdd) => rdd.map((row) => row.key).glom() }')
  expect((await run('generate', 'in.csv', '--rows', '500', '--keys', '5')).code).toBe(0)
  expect(await run('generate', 'in.csv')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  })
  const flags = ['--partition-by', 'hash:key', '--partitions', '7']
  const output = await run('run', 'job.js', '--variant', 'it', '--data', 'in.csv', ...flags)
  const partitions = parseJsonLines(output.stdout) as string[][]
  expect(partitions.flat()).toHaveLength(500)
  expect(partitions.flatMap((keys, i) => keys.filter((key) => javaHash(key) % 7 !== i))).toEqual([])
  expect(JSON.parse((await run('data', 'in.csv', '--json', ...flags)).stdout)).toMatchObject({
    rowsPerPartition: partitions.map((keys) => keys.length),
    keys: { distinct: 5 },
  })
})
