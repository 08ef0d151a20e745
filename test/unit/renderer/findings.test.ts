import { expect, test } from 'vitest'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { tasksChart } from '../../../src/renderer/charts/tasks.ts'
import { sampleStrip, stoppedFigures } from '../../../src/renderer/comparison/certainty.ts'
import { differenceTable } from '../../../src/renderer/findings/difference.ts'
import { afterVariant, groupFindings } from '../../../src/renderer/findings/groups.ts'
import { markOf } from '../../../src/renderer/findings/mark.ts'
import { dataOf, frame, run, task, tooltipOf } from './runs.ts'

function verdict(more: Partial<Verdict>): Verdict {
  return {
    baseline: 'map',
    variant: 'lazy',
    time: 'faster',
    speedup: {},
    output: 'different',
    message: '',
    ...more,
  }
}

const twoStages: Run = run([], {
  stages: [
    { id: 0, attempt: 0, tasks: [task(0, 0, 4), task(1, 1, 5)] },
    { id: 1, attempt: 0, tasks: [task(0, 6, 7), task(1, 6, 20)] },
  ],
})

test('one code in two variants is one group, in the place of its gravest member', () => {
  const groups = groupFindings([
    { code: 'skew', variant: 'a', message: '' },
    { code: 'spill', variant: 'a', message: '' },
    { code: 'skew', variant: 'b', message: '' },
  ])
  expect(groups.map(({ title, findings }) => [title, ...findings.map(({ variant }) => variant)])).toEqual([
    ['skew', 'a', 'b'],
    ['spill', 'a'],
  ])
})

test("a variant's name is not said twice in a row", () => {
  const after = (message: string): string => afterVariant({ code: '', variant: 'map', message })
  expect([after('map made 4'), after('mapPartitions wins')]).toEqual(['made 4', '· mapPartitions wins'])
})

test('a mark names the stage only when there are several', () => {
  const chart = { row: 'tasks', stage: 1, partition: 0 } as const
  const finding = { code: 'skew', title: 'Slow', variant: 'map', message: '', chart }
  expect(markOf(finding, [twoStages])?.label).toBe('Slow: partition 0 of stage 1')
  expect(markOf(finding, [run([])])?.label).toBe('Slow: partition 0')
})

test('the ring goes around one task, or a whole stage, and never guesses the stage', () => {
  const ring = (place: { stage?: number; partition?: number }): number[][] =>
    dataOf(tasksChart(twoStages, frame([twoStages]), 'partition', place), 'marked')
  expect(ring({ stage: 1, partition: 1 })).toEqual([[6, 20, 1, 2]])
  expect(ring({ stage: 0 })).toEqual([[0, 5, 0, 2]])
  expect(ring({ partition: 1 })).toEqual([])
})

test("a task's tooltip gives its GC time and its hottest key, as text", () => {
  const hot = run([task(0, 0, 9, { gcMs: 3, hotKey: { key: '<b>', records: 1200, exact: false } })])
  const chart = tasksChart(hot, frame([hot]), 'partition')
  const tooltip = tooltipOf(chart, dataOf(chart, 'compute')[0])
  expect(tooltip).toContain('GC</dt><dd>3 ms')
  expect(tooltip).toContain('&#60;b&#62;: at least 1,200 records')
})

test('records at one position have their changed fields marked, whatever their order, and others do not', () => {
  const first = {
    baseline: [
      { position: 3, record: '{"id":3,"total":1250}' },
      { position: 4, record: '[1]' },
      { position: 5, record: '[2]' },
    ],
    variant: [
      { position: 3, record: '{"total":1350,"id":3}' },
      { position: 9, record: '[7]' },
    ],
  }
  const table = differenceTable(
    verdict({ difference: { first, onlyInBaseline: 3, onlyInVariant: 2, sameOrder: true } }),
  )
  expect(table?.headings).toEqual(['3 records only here', '2 records only here'])
  expect(table?.rows[0][1]).toEqual({
    position: '#3',
    parts: [
      { text: '{', differs: false },
      { text: '"total":1350', differs: true },
      { text: ',"id":3}', differs: false },
    ],
  })
  const marked = table?.rows.map((row) =>
    row.map((cell) => cell?.parts.filter(({ differs }) => differs).map(({ text }) => text)),
  )
  expect(marked).toEqual([
    [['"total":1250'], ['"total":1350']],
    [[], []],
    [[], undefined],
  ])
})

test('without records to show, a difference says why', () => {
  const note = (difference?: Verdict['difference']): string | undefined =>
    differenceTable(verdict({ difference }))?.notes[0]
  expect(note({ onlyInBaseline: 1, onlyInVariant: 1, sameOrder: true })).toContain('left out of this export')
  expect(note({ onlyInBaseline: 0, onlyInVariant: 0, sameOrder: true })).toContain('JSON hides')
  expect(note()).toContain('not looked at')
})

test('rounding is shown as rounding, and equal outputs get no table', () => {
  const difference = { rounding: { records: 2, largestRelative: 2e-16 }, sameOrder: true }
  const table = differenceTable(verdict({ output: 'identical', difference }))
  expect(table).toMatchObject({ isDifferent: false, title: 'lazy differs from map only by rounding' })
  expect(table?.notes[0]).toContain('2 records, by 2e-16')
  expect(differenceTable(verdict({ output: 'identical' }))).toBeUndefined()
})

test('a stopped run gives its share, its bound and a projection that says it is one', () => {
  const progress = {
    elapsedMs: 1000,
    records: { in: 1, out: 1 },
    setups: 1,
    teardowns: 1,
    fraction: 0.25,
    projectedMs: 4000,
  }
  const stopped = run([], { status: 'stopped', progress })
  expect(
    stoppedFigures(stopped, [verdict({ speedup: { low: 50 } })]).map((figure) =>
      Object.values(figure).join(' '),
    ),
  ).toEqual(['Done 25% of one pass', 'Slower by ≥ 50× than lazy', 'Projected time ≈ 4 s not measured'])
  expect(stoppedFigures(stopped, [verdict({ time: 'unclear', speedup: { low: 1.1 } })])).toHaveLength(2)
})

test('passes are placed between the quickest and the slowest', () => {
  expect(sampleStrip(run([], { wallMs: { median: 12, samples: [12, 20, 10] } }))).toEqual({
    least: '10 ms',
    most: '20 ms',
    places: [0.2, 1, 0],
    median: 0.2,
    text: 'Timed passes, in order: 12 ms, 20 ms, 10 ms',
  })
})
