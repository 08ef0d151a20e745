import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { callSidecar } from '../threads/sidecar/sidecar.ts'
import type { OutputDifference, RecordAt } from '../../model/output-difference.ts'
import { MATCHING_MS } from '../threads/output-checker.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { PythonJob } from './python/session.ts'

/** What differs in two variants' outputs. Spark sets aside the records that they share, and the rest are matched here. */
export async function sparkDifference(
  variants: string[],
  timeoutMs: number,
  { spark, settings, dataset, scratchFolder }: PythonJob,
  runtime: Runtime,
  observer: RunObserver,
): Promise<OutputDifference> {
  const doing = 'Comparing the outputs'
  const found = await spark.call(
    'unmatched',
    { variants, batch_size: settings.batchSize },
    { doing, timeoutMs },
  )
  const [baseline, variant] = found.sides
  const request = {
    baseline: [baseline.path],
    variant: [variant.path],
    inputRecords: dataset.rows,
    folder: mkdtempSync(join(scratchFolder, 'diff-')),
    patienceMs: MATCHING_MS,
  }
  const difference = await callSidecar('diffOutputs', [request], { doing }, runtime, observer)
  const placed = (records: RecordAt[], positions: number[]): RecordAt[] =>
    records.map(({ position, record }) => ({ position: positions[position], record }))
  const first = difference.first && {
    baseline: placed(difference.first.baseline, baseline.positions),
    variant: placed(difference.first.variant, variant.positions),
  }
  if (!found.isWhole) return { first, sameOrder: false }
  const isInPlace = found.othersInOrder && baseline.positions.join() === variant.positions.join()
  return { ...difference, first, sameOrder: difference.sameOrder && isInPlace }
}
