import { expect, test } from 'vitest'
import { heapChart } from '../../../src/renderer/charts/heap.ts'
import { orderingChart } from '../../../src/renderer/charts/ordering.ts'
import { setupsChart } from '../../../src/renderer/charts/setups.ts'
import { tasksChart } from '../../../src/renderer/charts/tasks.ts'
import { accumulatorFigures, keyFigures } from '../../../src/renderer/comparison/wording.ts'
import { dataOf, frame, run, task, tooltipOf } from './runs.ts'

const shuffle = { readRecords: 0, readBytes: 0, writeRecords: 1500, writeBytes: 3072 }
const wide = run([], {
  shuffledRecords: 1500,
  shuffledBytes: 3072,
  stages: [
    { id: 0, attempt: 0, tasks: [task(0, 0, 4, { shuffle, spilledBytes: 1024 })] },
    { id: 1, attempt: 0, tasks: [task(0, 6, 10, { waitMs: 1 })] },
  ],
})

test('each stage is a band from its first wait to its last end, cut to the zoom', () => {
  expect(dataOf(tasksChart(wide, frame([wide]), 'partition'), 'stages').join(' ')).toBe('0,4,0,0 5,10,1,1')
  expect(dataOf(tasksChart(wide, frame([wide], { zoom: [0.6, 0.8] }), 'partition'), 'stages').join(' ')).toBe(
    '6,8,1,1',
  )
})

test("a task's tooltip has what it shuffled and spilled", () => {
  const chart = tasksChart(wide, frame([wide]), 'partition')
  const html = tooltipOf(chart, dataOf(chart, 'compute')[0])
  expect(html).toContain(
    '<dt>Shuffle write</dt><dd>1,500 records, 3 KB</dd><dt>Spilled to disk</dt><dd>1 KB</dd>',
  )
  expect(html).not.toContain('Shuffle read')
})

test('every variant has a shuffle figure when one shuffles, and an unknown one is not 0', () => {
  const unknown = run([])
  expect(keyFigures(wide, [wide]).at(-1)).toEqual({
    label: 'Shuffled',
    value: '1,500',
    detail: 'records, 3 KB',
  })
  expect(keyFigures(unknown, [unknown, wide]).at(-1)).toEqual({ label: 'Shuffled' })
  expect(keyFigures(unknown, [unknown]).map(({ label }) => label)).not.toContain('Shuffled')
})

test('an accumulator keeps its fraction', () => {
  expect(accumulatorFigures(run([], { accumulators: [{ name: 'eur', value: 1213.89 }] }))).toEqual([
    { label: 'eur', value: '1,213.89' },
  ])
})

test('builtin and an action say why they lack a chart', () => {
  const fingerprint = { ordered: 'a', unordered: 'b' }
  const plan = { steps: [{ id: 0, operator: 'sql', stage: 0, partitions: 1 }], edges: [] }
  const [sql, count] = [run([], { variant: 'builtin', fingerprint, plan }), run([], { fingerprint })]
  expect(heapChart(sql, frame([sql]))).toEqual({ absent: expect.stringContaining('DuckDB') })
  expect(orderingChart(sql, frame([sql]), 'collected')).toEqual({ absent: expect.stringContaining('DuckDB') })
  expect(orderingChart(count, frame([count]), 'collected')).toEqual({
    absent: expect.stringContaining('action'),
  })
})

test('a resource that one task opens stays open until a later task closes it', () => {
  const shared = run([
    task(0, 0, 3, { setupTimeline: { atMs: [1, 3], setups: [1, 1], teardowns: [0, 0] } }),
    task(1, 3, 6),
    task(2, 6, 9, { setupTimeline: { atMs: [9], setups: [0], teardowns: [1] } }),
  ])
  expect(dataOf(setupsChart(shared, frame([shared])), 'open at once').join(' ')).toBe('0,0 1,1 3,1 9,0')
})
