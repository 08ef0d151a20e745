import type { Comparison, Settings } from '../model/comparison.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { Run } from '../model/run.ts'
import { countOf } from '../model/units.ts'
import { withFirstUse } from './explanation.ts'
import { findingsOf, notCheckedOf } from './findings/list.ts'
import { noiseWarning } from './noise.ts'
import { isApplication } from './run-totals.ts'
import { summaryOf, verdictOf } from './verdict.ts'

export type Analysis = Pick<
  Comparison,
  'summary' | 'runs' | 'verdicts' | 'findings' | 'notChecked' | 'warnings'
>

export interface Circumstances {
  /** Absent for logs. */
  settings?: Settings
  /** By run, what differs from the baseline's output. */
  differences?: (OutputDifference | undefined)[]
}

/** A run that cannot tie its outputs to inputs takes that from a run with the very same output. */
function withTracedOrder(run: Run, runs: Run[]): Run {
  const { order, fingerprint } = run
  if (!order || order.traced) return run
  const twin = runs.find(
    (other) =>
      other.order?.traced &&
      other.fingerprint?.ordered === fingerprint?.ordered &&
      other.order.collected.join() === order.collected.join(),
  )
  return twin?.order ? { ...run, order: { ...order, input: twin.order.input, traced: true } } : run
}

export function warningsOf(run: Run, repeats: number | undefined): string[] {
  const { variant, status, wallMs, fingerprint } = run
  if (status !== 'ok' || !wallMs || isApplication(run)) return []
  const warnings: string[] = []
  const { from, samples } = wallMs
  if (from) warnings.push(`${variant} had no time for a timed pass, so its time is that of its ${from} pass.`)
  else if (repeats !== undefined && samples.length < repeats) {
    warnings.push(`${variant} had time for ${samples.length} of its ${countOf(repeats, 'repeat')}.`)
  }
  if (!fingerprint)
    warnings.push(`${variant} had no time for its inspection pass, so its heap and output are unknown.`)
  return warnings
}

/** All that can be said of some runs, the first being the baseline. */
export function analyse(measured: Run[], { settings, differences = [] }: Circumstances = {}): Analysis {
  const runs = measured.map((run) => withFirstUse(withTracedOrder(run, measured), measured))
  const verdicts = runs.slice(1).map((run, index) => verdictOf(runs[0], run, differences[index + 1]))
  const warnings = [...runs.flatMap((run) => warningsOf(run, settings?.repeats)), ...noiseWarning(runs)]
  if (
    settings &&
    verdicts.some(
      ({ speedup }, i) => speedup.estimate && [0, i + 1].some((at) => runs[at].wallMs?.samples.length === 1),
    )
  ) {
    warnings.push('One pass gives no interval, so the range shown allows for a factor of 2 either way.')
  }
  const findings = findingsOf({ runs, verdicts, settings })
  return {
    summary: summaryOf(runs, verdicts),
    runs,
    verdicts,
    findings,
    notChecked: notCheckedOf(runs, findings),
    warnings,
  }
}
