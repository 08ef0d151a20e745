import type { OutputDifference, RecordAt } from '../../model/output-difference.ts'
import type { Runtime } from '../../processes/runtime.ts'
import { matchOutputs } from '../threads/sidecar/tasks.ts'
import type { AnsweredPass } from './assemble-run.ts'
import type { Submission } from './submit/submission.ts'

export interface Matching {
  ignored: string[]
  timeoutMs: number
  inputRecords: number
  spark: Submission
  folder: string
  runtime: Runtime
}

/** For capture passes that wrote their records to the driver's disk. */
export function differenceInFiles(
  a: AnsweredPass,
  b: AnsweredPass,
  { ignored, inputRecords, spark, folder, runtime }: Matching,
): Promise<OutputDifference> {
  const request = { baseline: a.files ?? [], variant: b.files ?? [], ignored, inputRecords }
  return matchOutputs(request, folder, runtime, spark.observer)
}

/** For those that left them on the executors. Spark sets aside the records that they share, and the rest are matched here. */
export async function differenceOnSpark(
  a: AnsweredPass,
  b: AnsweredPass,
  { ignored, timeoutMs, inputRecords, spark, folder, runtime }: Matching,
): Promise<OutputDifference> {
  const captures = [a, b].map((pass) => pass.spark?.number ?? 0)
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
