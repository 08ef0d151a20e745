import { expect, onTestFinished, test } from 'vitest'
import { BACKENDS } from '../../../engine/backends/list.ts'
import { compare } from '../../../engine/commands/compare.ts'
import { sweep } from '../../../engine/commands/sweep.ts'
import type { Backend, Point } from '../../../engine/measuring/backend.ts'
import { job } from '../../support/jobs.ts'

/** 120 records on two workers, each of which takes `slow` 4 ms and `quick` 1 ms. Each task costs 5 ms more. */
const arithmetic: Backend = {
  accepts: (path) => path.endsWith('.sums'),
  outline: async (path, source) => ({ outline: { name: path, path, source, hasData: true }, problems: [] }),
  open: async ({ job: path, repeats }) => ({
    job: { name: 'job.sums', path, source: '' },
    dataset: { name: 'numbers', rows: 120, columns: [], fingerprint: '' },
    traits: { noiseBetweenWorkerSets: 0, inspectionCost: 1, rounds: { min: 3, max: 10 } },
    variants: ['slow', 'quick'],
    warnings: [],
    close: async () => {},
    async at({ partitions = 2 }: Partial<Point> = {}) {
      const runner = (variant: string) => {
        const runMs = 5 + ((variant === 'slow' ? 4 : 1) * 120) / partitions
        const task = { worker: '0', status: 'ok' as const, startMs: 0, endMs: runMs, runMs }
        const tasks = Array.from({ length: partitions }, (_, partition) => ({ ...task, partition }))
        const output = { records: 120, fingerprint: { ordered: 'same', unordered: 'same' } }
        return {
          pass: async () => ({ wallMs: runMs * Math.ceil(partitions / 2), output }),
          toRun: () => ({ records: { in: 120, out: 120 }, stages: [{ id: 0, attempt: 0, tasks }] }),
        }
      }
      return { settings: { partitions, workers: 2, batchSize: 1, budgetSeconds: 30, repeats }, runner }
    },
  }),
}

test('a backend that is added to the list gets compare, sweep and projection', async () => {
  BACKENDS.push(arithmetic)
  onTestFinished(() => void BACKENDS.pop())
  const { runtime } = job()
  const compared = await compare({ job: 'job.sums', project: { rowFactor: 10 } }, runtime)
  expect(compared.verdicts).toMatchObject([
    { time: 'faster', speedup: { estimate: 245 / 65 }, output: 'identical' },
  ])
  expect(compared.projection?.runs.map(({ wallMs }) => wallMs)).toEqual([2450, 650])
  expect(compared.notChecked).toContainEqual({
    code: 'iterator-reused',
    variant: 'slow',
    reason: expect.stringContaining('read their input'),
  })
  const swept = await sweep({ job: 'job.sums', over: { partitions: [1, 2, 12] } }, runtime)
  expect(swept.sweep?.best).toMatchObject({ point: 1, variant: 'quick' })
})
