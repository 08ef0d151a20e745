import { expect, test } from 'vitest'
import type { Run } from '../../../engine/model/run.ts'
import { heapChart } from '../../../src/renderer/charts/heap.ts'
import { orderingChart, orderingLegend } from '../../../src/renderer/charts/ordering.ts'
import { variantColours } from '../../../src/renderer/charts/palette.ts'
import { badgesOf, keyFigures } from '../../../src/renderer/comparison/wording.ts'
import { captionOf, dataOf, frame, rangeOf, run, tooltipOf } from './runs.ts'

const MB = 1024 * 1024

function holding(liveMb: number, usedMb: number): Run {
  const rising = (mb: number): { atMs: number[]; bytes: number[] } => ({ atMs: [0, 10], bytes: [0, mb * MB] })
  const collections = { atMs: [10], pauseMs: [2] }
  return run([], { heap: [{ worker: '0', live: rising(liveMb), used: rising(usedMb), collections }] })
}

const [lazy, list] = [holding(1, 16), holding(75, 95)]
const order = {
  partition: [0, 0, 1],
  input: [0, 1, 2],
  collected: [0, 1, 2],
  arrival: [1, 2, 0],
  traced: true,
}

test('a lazy pass is drawn on the same round heap axis as a list', () => {
  const chart = heapChart(lazy, frame([lazy, list]))
  expect(rangeOf(chart, 'yAxis')).toEqual([0, 100 * MB])
  expect(dataOf(chart, 'live').at(-1)).toEqual([10, MB])
  expect(dataOf(chart, 'used').at(-1)).toEqual([10, 16 * MB])
  expect(tooltipOf(chart, [10, 0])).toContain('1 MB live, 16 MB used, paused 2 ms')
})

test('a heap of under three megabytes gets an axis of three', () => {
  const small = holding(0.5, 2.87)
  expect(rangeOf(heapChart(small, frame([small])), 'yAxis')).toEqual([0, 3 * MB])
})

test('a near limit is on the chart, and a far one is only named', () => {
  expect(rangeOf(heapChart(list, frame([list]), 128 * MB), 'yAxis')[1]).toBeGreaterThan(128 * MB)
  const far = heapChart(list, frame([list]), 4096 * MB)
  expect(rangeOf(far, 'yAxis')[1]).toBe(100 * MB)
  expect(captionOf(far)).toContain('the 4 GB limit is off the chart')
})

test('a run with no inspection pass says so and shows no zero', () => {
  const one = run([])
  expect(heapChart(one, frame([one]))).toEqual({ absent: 'Heap not measured: no inspection pass finished.' })
  expect(orderingChart(one, frame([one]), 'arrival')).toHaveProperty('absent')
  expect(keyFigures(one, [one]).map(({ value }) => value)).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ])
})

test('ordering plots the input against the chosen order', () => {
  const one = run([], { order })
  const points = (kind: 'collected' | 'arrival'): string[] =>
    dataOf(orderingChart(one, frame([one]), kind)).map(([input, output]) => `${input}→${output}`)
  expect(points('collected')).toEqual(['0→0', '1→1', '2→2'])
  expect(points('arrival')).toEqual(['0→1', '1→2', '2→0'])
})

test('800 partitions are coloured in eight bands of 100', () => {
  const one = run([], { order: { ...order, partition: [0, 99, 799] } })
  const labels = orderingLegend([one]).map(({ label }) => label)
  expect(labels.join(' ')).toBe('0+ 100+ 200+ 300+ 400+ 500+ 600+ 700+')
})

test('an order that could not be traced says so', () => {
  const one = run([], { order: { ...order, traced: false } })
  expect(captionOf(orderingChart(one, frame([one]), 'collected'))).toContain('not traced to single inputs')
})

test('a derived variant keeps its colour in any company, and no two of six share one', () => {
  const [, colour] = variantColours(['map', 'mapPartitions'])
  expect(variantColours(['mapPartitions', 'mapPartitions-list'])[0]).toBe(colour)
  expect(new Set(variantColours(['a', 'map', 'b', 'constructor', 'builtin', 'c'])).size).toBe(6)
})

test('a faster variant with different output is not shown as good', () => {
  const verdict = { baseline: 'a', variant: 'map', speedup: {}, message: '' }
  const badges = badgesOf(run([]), [{ ...verdict, time: 'faster', output: 'different' }])
  expect(badges).toEqual([{ text: 'faster' }, { text: 'different output', tone: 'danger' }])
})
