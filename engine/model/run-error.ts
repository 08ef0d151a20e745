import type { RunError } from './run.ts'
import { formatCount } from './units.ts'

function emptyAdvice({ message, partition }: RunError): string {
  return `${/[.!?]$/.test(message) ? '' : '.'} Partition ${partition} is empty when it reaches this function, as any partition can be. Give the reduction a starting value, or return early when there is no first record.`
}

/** Makes the cause into a message that is whole by itself. */
export function runError(variant: string, cause: RunError): RunError {
  const { kind, partition, recordIndex, record, place, emptyPartition } = cause
  const where = [
    partition === undefined ? '' : ` in partition ${partition}`,
    recordIndex === undefined ? '' : `, on record ${formatCount(recordIndex + 1)} of the input`,
    place ? `, at ${place}` : '',
  ]
  return {
    message: `${variant} failed${where.join('')}: ${cause.message}${emptyPartition ? emptyAdvice(cause) : ''}`,
    kind,
    partition,
    recordIndex,
    record,
    place,
    emptyPartition,
  }
}
