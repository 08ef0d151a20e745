import { comparisonSchema, FORMAT, type Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'

/** Checks a stored comparison. `name` says which, in an error, and `remedy` what to do about damage. */
export function parseComparison(
  json: string,
  name: string,
  remedy = 'Run the comparison again.',
  parse: (json: string) => unknown = JSON.parse,
): Comparison {
  let document: { format?: unknown } | null
  try {
    document = parse(json) as typeof document
  } catch {
    throw new InputError(`${name} is damaged: it is not JSON. ${remedy}`)
  }
  if (typeof document?.format === 'number' && document.format > FORMAT) {
    throw new InputError(
      `${name} was written by a newer Partscope (format ${document.format}; this one reads ${FORMAT}). Update Partscope.`,
    )
  }
  const result = comparisonSchema.safeParse(document)
  if (result.success) return result.data
  const [{ path, message }] = result.error.issues
  throw new InputError(`${name} is damaged at ${path.join('.') || 'its top'} (${message}). ${remedy}`)
}
