import type { Comparison } from '../model/comparison.ts'
import { listOf } from '../model/units.ts'

/** It stands above the verdict, which means little when the job has run on nothing. */
export function missingColumnsWarning({ dataset }: Pick<Comparison, 'dataset'>): string | undefined {
  const names = dataset?.missingColumns?.map((name) => JSON.stringify(name))
  if (!names?.length) return undefined
  return `The job reads ${listOf(names)}, which no row of ${dataset!.name} has. It got undefined there, so this result may mean nothing.`
}
