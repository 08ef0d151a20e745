// What a job's run has shown, which depends on how far its passes got.
import type { EvidenceKind } from '../model/evidence.ts'
import type { Run } from '../model/run.ts'

const FROM_ANY_PASS: EvidenceKind[] = ['tasks', 'passes', 'repeats', 'setups']

/** `inspected` are the kinds that the backend's inspection pass gives. */
export function jobEvidence(
  inspected: EvidenceKind[],
  hasFinished: boolean,
  wasInspected: boolean,
): Pick<Run, 'evidence' | 'unseen'> {
  if (!hasFinished) return { evidence: [] }
  if (wasInspected) return { evidence: [...FROM_ANY_PASS, ...inspected] }
  const unseen = inspected.map((kind) => [kind, 'There was no time for the inspection pass.'])
  return { evidence: FROM_ANY_PASS, unseen: Object.fromEntries(unseen) }
}

/** A variant that ran out of memory has that as its first finding. Any other failure has its error. */
export function failuresOf(error: Run['error']): Run['failures'] {
  if (error?.kind !== 'heap-limit') return undefined
  return [{ reason: error.message.replace(/^.*? failed[^:]*: /, ''), tasks: 1 }]
}
