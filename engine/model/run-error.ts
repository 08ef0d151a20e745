import type { RunError } from './run.ts'
import { formatCount } from './units.ts'

/** Makes the cause into a message that is whole by itself. */
export function runError(variant: string, cause: RunError): RunError {
  const { kind, partition, recordIndex, record, place } = cause
  const where = [
    partition === undefined ? '' : ` in partition ${partition}`,
    recordIndex === undefined ? '' : `, on record ${formatCount(recordIndex + 1)} of the input`,
    place ? `, at ${place}` : '',
  ]
  return {
    message: `${variant} failed${where.join('')}: ${cause.message}`,
    kind,
    partition,
    recordIndex,
    record,
    place,
  }
}
