import { expect, test } from 'vitest'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Sweep, SweepPoint } from '../../../engine/model/sweep.ts'
import type { Chart } from '../../../src/renderer/charts/chart.ts'
import { LIGHT } from '../../../src/renderer/charts/palette.ts'
import { planSweep } from '../../../src/renderer/sweep/lists.ts'
import { breakEvenLines, firstTarget, projectionTable } from '../../../src/renderer/sweep/projection-table.ts'
import { shownSettingNote, slicesOf } from '../../../src/renderer/sweep/slices.ts'
import { sweepChart, type Measure } from '../../../src/renderer/sweep/sweep-chart.ts'
import { sweepRows, type SweptRun } from '../../../src/renderer/sweep/table.ts'
import { captionOf, dataOf, rangeOf, run, task } from './runs.ts'

function timed(variant: string, ms: number, more: Partial<SweptRun> = {}): SweptRun {
  return { variant, status: 'ok', wallMs: { median: ms, samples: [ms - 1, ms, ms + 2] }, setups: 4, ...more }
}

function point(partitions: number, workers: number, ...runs: SweptRun[]): SweepPoint {
  return { partitions, workers, batchSize: 100, runs }
}

const sweep: Sweep = {
  points: [
    point(2, 1, timed('map', 900), timed('lazy', 40)),
    point(2, 2, { variant: 'map', status: 'stopped' }, timed('lazy', 20)),
    point(8, 1, timed('map', 800), timed('lazy', 50)),
    point(8, 2, timed('map', 400), timed('lazy', 5, { time: 'faster', output: 'different' })),
  ],
  best: { point: 1, variant: 'lazy', message: '' },
}
const chartOf = (measure: Measure): Chart =>
  sweepChart(sweep, slicesOf(sweep)[0], measure, ['#111111', '#222222'], LIGHT)

test('lists multiply, repeats count once, and an empty list is left out', () => {
  expect(planSweep({ partitions: '2, 8 8,32', workers: '1,2', batchSize: ' ' })).toEqual({
    over: { partitions: [2, 8, 32], workers: [1, 2] },
    settings: 6,
  })
})

test.each(['1,000', '2, x', '0, 4', '2, 2.5', '2, 100001', '8', ''])(
  'the list "%s" is refused',
  (partitions) => {
    expect(planSweep({ partitions, workers: '', batchSize: '' })).toHaveProperty('problem')
  },
)

test('each swept setting is charted with the others at their best', () => {
  expect(
    slicesOf(sweep).map(({ key, held, points }) => [
      key,
      held,
      points.map((one) => sweep.points.indexOf(one)),
    ]),
  ).toEqual([
    ['partitions', '2 workers', [1, 3]],
    ['workers', '2 partitions', [0, 1]],
  ])
  expect(shownSettingNote(sweep)).toContain('best setting: 2 partitions, 2 workers')
})

test('times a hundredfold apart get a log scale, with best, stopped and different points apart', () => {
  const chart = chartOf('time')
  // Variants are drawn a little to each side of their setting.
  const marks = (name: string): number[][] =>
    dataOf(chart, name).map(([x, ...rest]) => [Math.round(x), ...rest])
  expect(captionOf(chart)).toBe('Time (log scale)')
  expect(rangeOf(chart, 'yAxis')).toEqual([1, 1000])
  expect(marks('best')).toEqual([[1, 20]])
  expect(marks('stopped')).toEqual([[1, 1000, 0, 0]])
  expect(marks('different')).toEqual([[3, 5, 1, 1]])
  expect(dataOf(chart, 'measured').map(([, ms]) => ms)).toEqual([400, 20])
  expect(marks('spread').slice(0, 2)).toEqual([
    [3, 399],
    [3, 402],
  ])
})

test('close figures stay linear, and what was not measured is not drawn', () => {
  expect(captionOf(chartOf('setups'))).toBe('Setups')
  expect(chartOf('heap')).toEqual({ absent: 'Peak live heap not measured at any of these settings.' })
})

test('the table has one best row, and no praise for a faster way to another answer', () => {
  const rows = sweepRows(sweep)
  expect(rows.filter(({ isBest }) => isBest)).toMatchObject([
    { variant: 'lazy', time: '20 ms', spread: '19 ms to 22 ms' },
  ])
  expect(rows[2]).toMatchObject({ time: '–', setups: '–', badges: [{ text: 'stopped' }] })
  expect(rows[7].badges).toEqual([{ text: 'faster' }, { text: 'different output', tone: 'danger' }])
})

const settings = { partitions: 2, workers: 2, budgetSeconds: 30 }
const comparison: Comparison = {
  format: 1,
  id: '',
  createdAt: '',
  summary: '',
  runs: [
    run([task(0, 0, 10), task(1, 0, 10)], { wallMs: { median: 10, samples: [10] } }),
    run([], { variant: 'lazy', status: 'stopped' }),
  ],
  verdicts: [],
  findings: [],
  warnings: [],
}

test('two tasks of 10 ms take 200 ms with ten times the rows on one core', () => {
  expect(projectionTable(comparison, settings, { rowFactor: 10, cores: 1, partitions: '' })).toMatchObject({
    heading: '10× the rows in 2 partitions on 1 core',
    rows: [
      { figures: ['≈ 200 ms (100 ms to 400 ms)', '–', '–', '–'] },
      { figures: 'Not projected: the run was stopped.' },
    ],
  })
})

test('an impossible target gives no figures', () => {
  for (const change of [{ rowFactor: '' }, { rowFactor: 0 }, { cores: 1.5 }, { partitions: -1 }] as const) {
    const fields = { rowFactor: 10, cores: 1, partitions: 2, ...change }
    expect(projectionTable(comparison, settings, fields)).toHaveProperty('problem')
  }
})

test('the panel starts from the projection that was asked for', () => {
  const projection = { target: { rowFactor: 7, cores: 3 }, runs: [], assumptions: [] }
  expect(firstTarget({ ...comparison, projection }, settings)).toEqual({
    rowFactor: 7,
    cores: 3,
    partitions: '',
  })
})

test('a variant with different output is never said to beat the baseline', () => {
  const breakEven = { setupMs: 0, measuredSetupMs: 1, message: 'lazy beats map' }
  const verdict = {
    baseline: 'map',
    variant: 'lazy',
    time: 'faster',
    speedup: {},
    breakEven,
    message: '',
  } as const
  expect(
    breakEvenLines([
      { ...verdict, output: 'identical' },
      { ...verdict, output: 'different' },
    ]),
  ).toEqual(['lazy beats map', 'No break-even for lazy: its output differs from that of map.'])
})
