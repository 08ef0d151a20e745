import { appendFileSync, rmSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { isDecoding, PATIENTLY, witness } from './witness.ts'
import { needs } from '../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

const COPY = 'export const variants = { copy: (rdd) => rdd }'

test('a dataset or a cache that changes while it is read is refused, and nothing of it is kept', async () => {
  const { compare, write, home, expectUnharmed } = await witness()
  const harms: [(path: string) => void, string][] = [
    [(path) => appendFileSync(path, '{"id":2}\n'), 'long.jsonl changed while it was read'],
    [(path) => appendFileSync(path, '{"id":'), 'long.jsonl changed while it was read'],
    [(path) => truncateSync(path, 5), 'long.jsonl changed while it was read'],
    [rmSync, 'long.jsonl was moved or deleted while it was read'],
    [
      () => rmSync(join(home, 'cache'), { recursive: true, maxRetries: 5 }),
      'was emptied while long.jsonl was decoded',
    ],
  ]
  for (const [harm, message] of harms) {
    const data = write('long.jsonl', '{"id":1}\n'.repeat(1_000_000))
    const refused = expect(compare(COPY, { data })).rejects.toThrow(message)
    await expect.poll(() => isDecoding(home), { ...PATIENTLY, interval: 2 }).toBe(true)
    harm(data)
    await refused
  }
  await expectUnharmed()
})

test('every pass reads the same rows, whatever becomes of the file and of its decoded copy', async () => {
  const { compare, write, home, expectUnharmed } = await witness()
  const data = write('orders.csv', 'id,price\n1,10\n2,20\n')
  // The harm is done in the first pass, before the other variant and the inspections have opened anything.
  const harming = (harm: string): string => `import { rmSync, writeFileSync } from 'node:fs'
    const [data, cache] = ${JSON.stringify([data, join(home, 'cache')])}
    const total = (rdd) => rdd.map((row) => row.price).reduce((a, b) => a + b)
    export const variants = {
      first: (rdd) => total(rdd.map((row) => { ${harm}; rmSync(cache, { recursive: true, force: true }); return row })),
      second: total,
    }`
  const totalsOf = ({ runs }: Awaited<ReturnType<typeof compare>>): unknown[] =>
    runs.map(({ preview, error }) => error?.message ?? preview?.join())

  const rewritten = await compare(harming('writeFileSync(data, "id,price\\n1,11\\n2,22\\n")'), { data })
  expect(totalsOf(rewritten)).toEqual(['30', '30'])
  expect(rewritten.warnings).toContain(
    'orders.csv changed during the run. Every pass read the rows that it had before.',
  )

  const partitionBy = { kind: 'hash', column: 'id' } as const
  const deleted = await compare(harming('rmSync(data, { force: true })'), {
    data,
    partitions: 2,
    partitionBy,
  })
  expect(totalsOf(deleted)).toEqual(['33', '33'])
  expect(deleted.warnings.join()).toContain('orders.csv was moved or deleted during the run')

  await expect(compare(COPY, { data })).rejects.toThrow('orders.csv: no such file')
  await expectUnharmed()
})
