import type { Comparison, Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'

/** Exports get sent to other people, so the user's own records stay out of them unless asked for. */
export function withoutSamples(comparison: Comparison): Comparison {
  return {
    ...comparison,
    runs: comparison.runs.map(runWithoutSamples),
    verdicts: comparison.verdicts.map(verdictWithoutSamples),
  }
}

function verdictWithoutSamples(verdict: Verdict): Verdict {
  if (!verdict.difference) return verdict
  const { first, ...difference } = verdict.difference
  return { ...verdict, difference }
}

function runWithoutSamples({ preview, ...run }: Run): Run {
  if (!run.error) return run
  const { record, ...error } = run.error
  return { ...run, error }
}
