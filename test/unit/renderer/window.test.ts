import { expect, test } from 'vitest'
import { columnCount } from '../../../src/renderer/comparison/columns.ts'
import { settingFields } from '../../../src/renderer/side-panel/setting-fields.ts'
import { byTopic } from '../../../src/renderer/examples/topics.ts'

test('six variants share a line in a wide window, and two lines of three in a narrow one', () => {
  expect([1110, 950, 700, 100].map((width) => columnCount(6, width))).toEqual([6, 3, 3, 1])
  expect(columnCount(4, 700)).toBe(2)
})

test('topics keep the order of their first example', () => {
  const grouped = byTopic(['b', 'a', 'b'].map((topic) => ({ topic })))
  expect(grouped.map(({ topic, examples }) => `${topic} ${examples.length}`)).toEqual(['b 2', 'a 1'])
})

test("an empty field shows the job's value or the default, and no number for one that the job computes", () => {
  const job = {
    name: 'job.ts',
    path: '/job.ts',
    hasData: true,
    heapLimitMb: 64,
    source: 'export const partitions = f()',
  }
  const shown = (outline?: typeof job): string[] => settingFields(outline).map(({ fallback }) => fallback)
  expect(shown()).toEqual(['8', 'cores, ≤ 8', 'auto', '100', 'none', '30'])
  expect(shown(job)).toEqual(['from job', 'cores, ≤ 8', 'auto', '100', '64', '30'])
})
