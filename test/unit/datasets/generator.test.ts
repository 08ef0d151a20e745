import { expect, test } from 'vitest'
import { generatedCsv } from '../../../engine/datasets/generator/generated-csv.ts'

const lines = (skew: number, seed: number, rows: number): string[] =>
  [...generatedCsv({ rows, widthBytes: 40, keys: 10, skew, seed })]
    .flatMap(({ text }) => text.trim().split('\n'))
    .slice(1)

test.for([0, 0.5, 1, 2])('keys follow the Zipf formula at skew %d', (skew) => {
  const keys = lines(skew, 1, 50_000).map((line) => line.split(',')[1])
  const weights = Array.from({ length: 10 }, (_, i) => (i + 1) ** -skew)
  for (const [i, weight] of weights.entries()) {
    const expected = (50_000 * weight) / weights.reduce((a, b) => a + b)
    expect(Math.abs(keys.filter((key) => key === `k${i + 1}`).length - expected)).toBeLessThan(
      4 * Math.sqrt(expected),
    )
  }
})

test('the seed decides the bytes, and every line has the width', () => {
  expect(lines(1, 7, 99)).toEqual(lines(1, 7, 99))
  expect(lines(1, 7, 99)).not.toEqual(lines(1, 8, 99))
  expect(lines(1, 7, 99).map((line) => line.length + 1)).toEqual(Array(99).fill(40))
})
