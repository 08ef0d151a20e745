import { expect, test } from 'vitest'
import type { Task } from '../../../engine/model/run.ts'
import { thinned } from '../../../src/renderer/charts/series.ts'
import { setupsChart } from '../../../src/renderer/charts/setups.ts'
import { captionOf, dataOf, frame, rangeOf, run, task, tooltipOf } from './runs.ts'

function holding(partition: number, fromMs: number, toMs: number, setups = 1, teardowns = setups): Task {
  return task(partition, fromMs, toMs, {
    setupTimeline: { atMs: [fromMs, toMs], setups: [1, setups], teardowns: [0, teardowns] },
  })
}

test('two overlapping tasks hold two resources at once', () => {
  const one = run([holding(0, 1, 5), holding(1, 3, 8)])
  const chart = setupsChart(one, frame([one]))
  expect(dataOf(chart, 'open at once').join(' ')).toBe('0,0 1,1 3,2 5,1 8,0')
  expect(captionOf(chart)).toBe('2 opened · 2 closed · up to 2 open at once')
  expect(tooltipOf(chart, [5, 2])).toContain('<dt>Closed</dt><dd>1</dd>')
})

test('a close and an open at one instant are not open together', () => {
  const one = run([holding(1, 5, 8), holding(0, 1, 5)])
  expect(captionOf(setupsChart(one, frame([one])))).toContain('up to 1 open at once')
})

test('resources that are never closed stay open', () => {
  const one = run([holding(0, 1, 5, 3, 0)])
  expect(dataOf(setupsChart(one, frame([one])), 'open at once').at(-1)).toEqual([5, 3])
})

test('variants share the count axis', () => {
  const [many, few] = [run([holding(0, 1, 5, 10_000)]), run([holding(0, 1, 2)])]
  expect(rangeOf(setupsChart(few, frame([many, few])), 'yAxis')).toEqual([0, 10_000])
})

test('no setups and unmeasured setups are told apart', () => {
  const none = run([task(0, 0, 1)], { setups: 0 })
  const failed = run([], { status: 'failed' })
  expect(setupsChart(none, frame([none]))).toEqual({ absent: 'This variant made no setups.' })
  expect(setupsChart(failed, frame([failed]))).toEqual({
    absent: 'Times of setups not measured: the run failed first.',
  })
})

test('thinning 100,000 readings keeps a spike, a dip and both ends', () => {
  const atMs = Array.from({ length: 100_000 }, (_, index) => index)
  const values = atMs.map((ms) => (ms === 31_337 ? 9 : ms === 70_001 ? 1 : 5))
  const points = thinned(atMs, values, [0, 99_999], 800).map(String)
  expect(points.length).toBeLessThan(3300)
  expect(points).toEqual(expect.arrayContaining(['0,5', '31337,9', '70001,1', '99999,5']))
})

test('a zoomed curve keeps a reading to each side, so it reaches both edges', () => {
  expect(thinned([0, 10, 20, 30], [1, 2, 3, 4], [12, 18], 800).join(' ')).toBe('10,2 20,3')
})
