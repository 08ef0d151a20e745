import type { Comparison } from '../../../engine/model/comparison.ts'

/** A small, valid comparison in which the second run failed on a record. */
export function aComparison(changes: Partial<Comparison> = {}): Comparison {
  return {
    format: 1,
    id: 'aaaa1111',
    createdAt: '2026-01-02T03:04:05.000Z',
    summary: 'mapPartitions failed.',
    job: { name: 'job.ts', path: '/jobs/job.ts', source: 'export const transform = (r) => r' },
    runs: [
      { variant: 'map', status: 'ok', setups: 12_345, wallMs: { median: 2, samples: [1, 2, 3] }, stages: [] },
      {
        variant: 'mapPartitions',
        status: 'failed',
        error: { message: 'no such product (job.ts:3)', record: '{"customer":"Ada Lovelace"}' },
        stages: [],
      },
    ],
    verdicts: [],
    findings: [],
    warnings: [],
    ...changes,
  }
}
