import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Rdd } from '../../../engine/backends/threads/rdd/rdd.ts'
import { root } from '../../../scripts/setup/root.js'
import { job } from '../../support/jobs.ts'

const page = readFileSync(join(root, 'docs', 'reference', 'operators.md'), 'utf8')
const preamble = /```ts\n([^`]+)```/.exec(page)![1]
const rows = page
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  )
  .map((cells) => ({ name: cells[0].replace(/\(.*/, ''), example: cells.at(-2), gives: cells.at(-1) }))

test('the page has an example for every operator', () => {
  const operators = Object.getOwnPropertyNames(Rdd.prototype)
  const missing = operators.filter((name) => !rows.some((row) => row.name === name))
  expect(missing).toEqual(['constructor', 'getNumPartitions'])
})

test.for(rows)('$name gives what the page says', async ({ example, gives }) => {
  const source = `export const variants = { it: (_, ctx) => { ${preamble}; return (() => ${example})() } }`
  expect(await job(source).output('it', { workers: 1 })).toEqual(JSON.parse(`[${gives}]`))
})
