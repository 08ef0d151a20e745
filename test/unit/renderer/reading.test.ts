import { expect, test } from 'vitest'
import { DARK, LIGHT, variantColours } from '../../../src/renderer/charts/palette.ts'
import { tasksChart } from '../../../src/renderer/charts/tasks.ts'
import { magnified, narrowed, panned, WHOLE } from '../../../src/renderer/charts/zoom.ts'
import { previewRows } from '../../../src/renderer/findings/preview.ts'
import { columnsOf, sortedTasks, totalOf } from '../../../src/renderer/tasks/task-columns.ts'
import { taskFigures } from '../../../src/renderer/tasks/task-figures.ts'
import { contrast, difference, VISIONS } from './colour-vision.ts'
import { dataOf, frame, rangeOf, run, task, tooltipOf } from './runs.ts'

test('a zoom keeps what is under the pointer, and neither it nor a pan leaves the axis', () => {
  expect(magnified(WHOLE, 2, 0.5)).toEqual([0.25, 0.75])
  expect(magnified([0.5, 1], 2, 1)).toEqual([0.75, 1])
  expect(magnified([0.5, 1], 0.25, 0)).toBe(WHOLE)
  expect(narrowed([0.5, 1], [0, 0.5])).toEqual([0.5, 0.75])
  expect(panned([0.25, 0.75], 0.25)).toEqual([0.375, 0.875])
  expect(panned([0.25, 0.75], -3)).toEqual([0, 0.5])
})

test('bars grow with the pixels, and a busy lane has no gap', () => {
  const busy = run(Array.from({ length: 10_000 }, (_, at) => task(at, at, at + 0.9 + Math.sin(at) / 10)))
  const barsAt = (plotPx: number): number[][] =>
    dataOf(tasksChart(busy, frame([busy], { plotPx }), 'worker'), 'compute')
  expect([barsAt(100).length, barsAt(400).length]).toEqual([50, 200])
  barsAt(100).reduce((last, bar) => (expect(bar[0]).toBeCloseTo(last[1]), bar))
})

test('a zoom into 10,000 partitions gives those in it a lane each', () => {
  const long = run(Array.from({ length: 10_000 }, (_, at) => task(at, at, at + 1, { waitMs: at })))
  const chart = tasksChart(long, frame([long], { zoom: [0.50005, 0.50075] }), 'partition')
  expect(rangeOf(chart, 'yAxis')).toEqual([0, 8])
  expect(tooltipOf(chart, dataOf(chart, 'compute')[2])).toContain('Partition 5,002')
})

test('a failed task does not hide the slowest in its bucket', () => {
  const one = run([task(0, 0, 1, { status: 'failed' }), task(1, 0, 5000), task(2, 0, 2)])
  const chart = tasksChart(one, frame([one]), 'worker')
  expect(dataOf(chart, 'compute').map(([, toMs]) => toMs)).toContain(5000)
  expect(dataOf(chart, 'failed')).toHaveLength(1)
})

test('pages of the table run on through ties, and an unknown figure is last either way', () => {
  const runs = [
    run([task(0, 0, 1, { gcMs: 2 }), task(1, 0, 1), task(2, 0, 1, { gcMs: 9 })]),
    run([task(3, 0, 1, { gcMs: 2 }), task(4, 0, 1, { gcMs: 2 })]),
  ]
  const pages = (isDescending: boolean): string[] =>
    [0, 2, 4].map((from) =>
      sortedTasks(
        runs,
        'GC',
        isDescending,
      )(from, from + 2)
        .map((row) => row.task.partition)
        .join(''),
    )
  expect(pages(true)).toEqual(['20', '34', '1'])
  expect(pages(false)).toEqual(['03', '42', '1'])
})

test('totals are over all 100,000 tasks, and unknown for a run without the figure', () => {
  const many = run(Array.from({ length: 100_000 }, (_, at) => task(at, 0, 1, { setups: 3 })))
  const totals = (one: typeof many): string[] => columnsOf([many]).map((column) => totalOf(one, column))
  expect(totals(many)).toEqual(['100 s', '100 s', '300,000'])
  expect(totals(run([task(0, 0, 1)]))).toEqual(['1 ms', '1 ms', '–'])
})

test("a task's numbers include Spark's and Python's, and nothing that it lacks", () => {
  const spark = { id: 7, index: 0, attempt: 1, cpuMs: 12, shuffleReadBytes: 2048 }
  const [stage] = run([task(0, 0, 20, { spark, peakPythonHeapBytes: 1024 })]).stages
  const figures = Object.fromEntries(taskFigures({ stage, task: stage.tasks[0] }).flatMap(({ rows }) => rows))
  expect(figures).toMatchObject({
    'Task ID': '7',
    'CPU time': '12 ms',
    'Shuffle read': '2 KB',
    'Peak Python heap': '1 KB',
  })
  expect(figures).not.toHaveProperty('Setups')
})

test.each([
  ['{"a":1,"b":{"c":"é"}}', '{"b": {"c": "\\u00e9"}, "a": 1.0}', [], []],
  ['{"a":1,"b":{"c":[1,2]}}', '{"b":{"c":[1,3]},"a":"1"}', ['3', '"a":"1"'], []],
  ['{"a":1,"b":{"c":2}}', '{"a":1,"d":[]}', ['"d":[]'], ['b.c']],
  ['9007199254740993', '9007199254740992', ['9007199254740992'], []],
  ['{"a":1,"b":"long","c":3}', '{"a":2,"b":"lo…', ['"a":2'], []],
  ['["a:b","x,y"]', '["a:b","x,z"]', ['"x,z"'], []],
])('beside %s, the marks in %s are %j', (baseline, variant, marks, lacks) => {
  const cell = previewRows([[baseline], [variant]])[0].cells[1]!
  expect(cell.parts.map(({ text }) => text).join('')).toBe(variant)
  expect(cell.parts.filter(({ differs }) => differs).map(({ text }) => text)).toEqual(marks)
  expect(cell.lacks).toEqual(lacks)
})

test('two runs of one name get two colours', () => {
  expect(new Set(variantColours(['map', 'map', 'mapPartitions'])).size).toBe(3)
})

test.each(Object.entries(VISIONS))(
  'six variants and the phases of a bar can be told apart with %s vision',
  (_, vision) => {
    for (const theme of [LIGHT, DARK]) {
      const colours = [
        ...variantColours([...'abcdef']),
        theme.setup,
        theme.teardown,
        theme.shuffle,
        theme.surface,
      ]
      for (const [at, colour] of colours.entries()) {
        for (const other of colours.slice(0, at))
          expect(difference(colour, other, vision), `${colour} ${other}`).toBeGreaterThan(12)
      }
      // Text on a canvas is out of axe's sight.
      for (const text of [theme.text, theme.faintText, theme.danger])
        expect(contrast(text, theme.surface)).toBeGreaterThan(4.5)
    }
  },
)
