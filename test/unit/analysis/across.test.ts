import { expect, test } from 'vitest'
import { analyseAcross } from '../../../engine/analysis/across.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { aComparison } from '../workbench/comparison.ts'

const dataset = { name: 'a.csv', rows: 5, columns: [], fingerprint: 'one' }
const machine = { cpu: 'Fast', cores: 8, memoryBytes: 1, platform: 'linux x64', runtime: 'Node 24' }
const settings = { partitions: 8, workers: 2, budgetSeconds: 30 }

function aRun(samples: number[], changes: Partial<Run> = {}): Run {
  const wallMs = { median: samples[0], samples, sets: samples.map((_, index) => index % 3) }
  return {
    variant: 'map',
    status: 'ok',
    stages: [],
    wallMs,
    fingerprint: { ordered: 'a', unordered: 'a' },
    ...changes,
  }
}

function across(before: Run, after: Run, changes: Partial<Comparison> = {}) {
  const facts = { dataset, machine, settings }
  return analyseAcross([
    {
      comparison: aComparison({ ...facts, id: 'one', runs: [before] }),
      index: 0,
      labels: ['Jan 1', 'early'],
    },
    {
      comparison: aComparison({ ...facts, id: 'two', runs: [after], ...changes }),
      index: 0,
      labels: ['Jan 1', 'late'],
    },
  ])
}

const steady = (ms: number): number[] => Array<number>(9).fill(ms)

test('a steady 10% between two days is unclear, and a factor of 3 is not', () => {
  expect(across(aRun(steady(110)), aRun(steady(100))).verdicts[0].time).toBe('unclear')
  const { verdicts, warnings, settings: kept } = across(aRun(steady(300)), aRun(steady(100)))
  expect(verdicts).toMatchObject([
    { baseline: 'map (early)', variant: 'map (late)', time: 'faster', output: 'identical' },
  ])
  expect(verdicts[0].speedup.low).toBeCloseTo(3 / 1.15)
  expect(warnings).toEqual([expect.stringContaining('did not take turns')])
  expect(kept).toEqual(settings)
})

test('samples that happen to rise and fall together are not taken as pairs', () => {
  const samples = [100, 40, 250, 60, 180, 90]
  const [{ time }] = across(aRun(samples.map((ms) => ms * 1.3)), aRun(samples)).verdicts
  expect(time).toBe('unclear')
})

test('threads against Spark gives no speed-up, and no word on the output', () => {
  const spark = { log: 'job.py', source: 'job' as const, ended: true, settings: {}, sqlPlans: [] }
  const onSpark = aRun(steady(5000), { spark, fingerprint: { ordered: 'b', unordered: 'b', by: 'python' } })
  const { verdicts, warnings } = across(aRun(steady(10)), onSpark)
  expect([verdicts[0].time, verdicts[0].speedup, verdicts[0].output]).toEqual(['unclear', {}, 'unknown'])
  expect(warnings.join()).toContain('Such times cannot be compared')
})

test('other data, settings and machine are each named, and other data excuses another output', () => {
  const other = aRun(steady(10), { fingerprint: { ordered: 'b', unordered: 'b' } })
  expect(across(aRun(steady(10)), other).verdicts[0].output).toBe('different')
  const result = across(aRun(steady(10)), other, {
    dataset: { ...dataset, fingerprint: 'two' },
    machine: { ...machine, cores: 2 },
    settings: { ...settings, partitions: 4 },
  })
  expect(result.verdicts[0].output).toBe('unknown')
  expect(result.warnings.join()).toMatch(/other contents.*partitions 4 against 8.*2 cores against 8 cores/)
  expect([result.dataset, result.machine, result.settings]).toEqual([undefined, undefined, undefined])
})
