import type { Settings, Verdict } from '../../model/comparison.ts'
import type { EvidenceKind } from '../../model/evidence.ts'
import type { Finding } from '../../model/finding.ts'
import type { Misuse, Run } from '../../model/run.ts'

/** All that a rule may look at. */
export interface RuleContext {
  runs: Run[]
  verdicts: Verdict[]
  settings?: Settings
}

/** What a rule saw in one run. It may lower the rule's severity, and fit the fix to the line. */
export type Observation = Required<Pick<Finding, 'message' | 'evidence' | 'chart'>> &
  Pick<Finding, 'place' | 'lostMs' | 'severity'> & { fix?: Partial<Finding['fix']> }

export interface Advice extends Required<Pick<Finding, 'code' | 'title' | 'severity' | 'fix'>> {
  /** A run that lacks one of these is listed in `notChecked`. A rule never asks where a run came from. */
  needs: EvidenceKind[]
}

export interface Rule extends Advice {
  check(run: Run, context: RuleContext): Observation | Observation[] | undefined
}

export function findingOf({ code, title, severity, fix }: Advice, run: Run, seen: Observation): Finding {
  return {
    code,
    variant: run.variant,
    title,
    ...seen,
    severity: seen.severity ?? severity,
    fix: { ...fix, ...seen.fix },
  }
}

export function atPlace(place: string | undefined): string {
  return place ? ` at ${place}` : ''
}

/** The misuses of one kind, in a list for each line at which they were seen. */
export function misusesByPlace({ signs = [] }: Run, kind: Misuse['kind']): Misuse[][] {
  const misuses = signs.filter((misuse) => misuse.kind === kind)
  return [...new Set(misuses.map(({ place }) => place))].map((place) =>
    misuses.filter((misuse) => misuse.place === place),
  )
}
