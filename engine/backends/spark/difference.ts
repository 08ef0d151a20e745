import type { OutputDifference, RecordAt } from '../../model/output-difference.ts'
import type { Runtime } from '../../processes/runtime.ts'
import { matchOutputs } from '../threads/sidecar/tasks.ts'
import type { Submission } from './submit/submission.ts'

interface Matching {
  /** The numbers of two capture passes. */
  captures: number[]
  ignored: string[]
  timeoutMs: number
  inputRecords: number
}

/** What differs in two outputs. Spark sets aside the records that they share, and the rest are matched here. */
export async function sparkDifference(
  { captures, ignored, timeoutMs, inputRecords }: Matching,
  spark: Submission,
  folder: string,
  runtime: Runtime,
): Promise<OutputDifference> {
  const found = await spark.call(
    'unmatched',
    { captures, ignored },
    { doing: 'Comparing the outputs', timeoutMs },
  )
  const [baseline, variant] = found.sides
  const request = { baseline: [baseline.path], variant: [variant.path], inputRecords }
  const difference = await matchOutputs(request, folder, runtime, spark.observer)
  const placed = (records: RecordAt[], positions: number[]): RecordAt[] =>
    records.map(({ position, record }) => ({ position: positions[position], record }))
  const first = difference.first && {
    baseline: placed(difference.first.baseline, baseline.positions),
    variant: placed(difference.first.variant, variant.positions),
  }
  if (!found.isWhole) return { first, fields: difference.fields, sameOrder: false }
  const isInPlace = found.othersInOrder && baseline.positions.join() === variant.positions.join()
  return { ...difference, first, sameOrder: difference.sameOrder && isInPlace }
}
