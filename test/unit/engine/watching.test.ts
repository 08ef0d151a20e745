import { expect, test } from 'vitest'
import { sampleText } from '../../../engine/datasets/sample-text.ts'
import type { LiveTasks, PrintSource } from '../../../engine/model/live.ts'
import { job } from '../../support/jobs.ts'

test('a comparison tells its tasks as they end, and which task printed what', async () => {
  const live: LiveTasks[] = []
  const printed: [string, PrintSource?][] = []
  const { run } = await job(`export const data = [...Array(30).keys()], partitions = 3
    export const transform = (n) => { if (n % 10 === 5) console.log('at', n); return n }`).compare(
    { variants: ['map'] },
    { onTasks: (tasks) => live.push(tasks), onJobOutput: (...what) => printed.push(what) },
  )
  expect(
    live
      .filter(({ pass }) => pass === 1)
      .flatMap(({ tasks }) => tasks.map(({ partition }) => partition))
      .sort(),
  ).toEqual([0, 1, 2])
  expect(printed.map(([text, source]) => `${source?.variant} ${source?.partition}: ${text}`).sort()).toEqual([
    'map 0: at 5\n',
    'map 1: at 15\n',
    'map 2: at 25\n',
  ])
  expect(run.map.preview).toEqual(Array.from({ length: 20 }, (_, n) => String(n)))
})

test('a sample of a huge record is its start', () => {
  const record = { id: 1, values: new Array(2 ** 32 - 1) }
  expect(sampleText(record)).toBe(`${`{"id":1,"values":[${'null,'.repeat(200)}`.slice(0, 1000)}…`)
})
