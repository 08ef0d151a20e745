import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli } from '../../support/cli.ts'

test('past its limit the cache drops the datasets used longest ago, but never the one in use', async () => {
  const it = cli({ env: { PARTSCOPE_CACHE_MB: '1' } })
  // A decimal takes 8 bytes, so 50,000 rows are 400 KB: two such files fit, and three do not.
  const load = async (name: string, rows = 50_000) => {
    if (!readdirSync(it.folder).includes(name)) it.write(name, `n\n${'0.5\n'.repeat(rows)}`)
    expect(JSON.parse((await it.run('data', name, '--json')).stdout).rows).toBe(rows)
  }
  const cache = join(it.home, 'cache')
  const cached = () =>
    readdirSync(cache, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => JSON.parse(readFileSync(join(cache, name, 'manifest.json'), 'utf8')).summary.name)
      .sort()
  for (const name of ['a.csv', 'b.csv', 'a.csv', 'c.csv']) await load(name)
  expect(cached()).toEqual(['a.csv', 'c.csv'])
  await load('large.csv', 200_000)
  expect(cached()).toEqual(['large.csv'])
})
