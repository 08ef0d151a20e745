import type { Settings, Verdict } from '../../model/comparison.ts'
import type { Finding } from '../../model/finding.ts'
import type { Run } from '../../model/run.ts'

/** All that a rule may look at. */
export interface RuleContext {
  runs: Run[]
  verdicts: Verdict[]
  settings?: Settings
  hasTeardown: boolean
}

/** What a rule saw in one run. */
export type Observation = Required<Pick<Finding, 'message' | 'evidence' | 'chart'>> &
  Pick<Finding, 'place' | 'lostMs'>

export type Advice = Required<Pick<Finding, 'code' | 'title' | 'severity' | 'fix'>>

export interface Rule extends Advice {
  check(run: Run, context: RuleContext): Observation | undefined
}

export function findingOf(
  { code, title, severity, fix }: Advice,
  run: Run,
  observation: Observation,
): Finding {
  return { code, variant: run.variant, title, severity, ...observation, fix }
}

/** How many tasks could run at once. */
export function workersOf(run: Run, { settings }: RuleContext): number | undefined {
  return run.spark ? run.spark.cores : settings?.workers
}

export function atPlace(place: string | undefined): string {
  return place ? ` at ${place}` : ''
}
