import { expect, test } from 'vitest'
import type { TrendPoint } from '../../../engine/analysis/trend.ts'
import { LIGHT } from '../../../src/renderer/charts/palette.ts'
import { sourceDiffs } from '../../../src/renderer/history/source-diff.ts'
import { trendChart } from '../../../src/renderer/history/trend-chart.ts'
import { aComparison } from '../workbench/comparison.ts'

const createdAt = '2026-01-01T00:00:00Z'

test('a source diff numbers its lines on each side, and ignores line ends', () => {
  const diffsOf = (...sources: string[]) =>
    sourceDiffs(
      aComparison({
        origins: sources.map((source) => ({
          id: '',
          createdAt,
          variant: '',
          job: { name: '', path: '', source },
        })),
      }),
    )
  expect(diffsOf('a\r\nb', 'a\nb\n')).toEqual([])
  expect(diffsOf('a\nb\nc', 'b\nB\nc')[0].lines).toEqual([
    { kind: 'removed', before: 1, text: 'a' },
    { kind: 'same', before: 2, after: 1, text: 'b' },
    { kind: 'added', after: 2, text: 'B' },
    { kind: 'same', before: 3, after: 3, text: 'c' },
  ])
})

test('a trend has a gap where a run failed, and a mark before the point that changed', () => {
  const points: TrendPoint[] = [
    { id: 'a', createdAt, changes: [], runs: [{ variant: 'map', status: 'ok', medianMs: 7 }] },
    { id: 'b', createdAt, changes: [{ what: 'source' }], runs: [{ variant: 'map', status: 'failed' }] },
  ]
  expect(trendChart(points, 'medianMs', LIGHT)).toMatchObject({
    option: {
      series: [
        {
          data: [
            [0, 7],
            [1, NaN],
          ],
        },
        { markLine: { data: [{ xAxis: 0.5, name: 'source' }] } },
      ],
    },
  })
  expect(trendChart(points, 'peakBytes', LIGHT)).toEqual({ absent: expect.stringContaining('not measured') })
})
