import type { Settings, Verdict } from '../../model/comparison.ts'
import type { Finding } from '../../model/finding.ts'
import type { Run } from '../../model/run.ts'

/** All that a rule may look at. */
export interface Scene {
  runs: Run[]
  verdicts: Verdict[]
  settings?: Settings
  hasTeardown: boolean
}

/** What a rule saw in one run. */
export type Sighting = Required<Pick<Finding, 'message' | 'evidence' | 'chart'>> &
  Pick<Finding, 'place' | 'lostMs'>

export type Advice = Required<Pick<Finding, 'code' | 'title' | 'severity' | 'fix'>>

export interface Rule extends Advice {
  check(run: Run, scene: Scene): Sighting | undefined
}

export function findingOf({ code, title, severity, fix }: Advice, run: Run, sighting: Sighting): Finding {
  return { code, variant: run.variant, title, severity, ...sighting, fix }
}

/** How many tasks could run at once. */
export function workersOf(run: Run, { settings }: Scene): number | undefined {
  return run.spark ? run.spark.cores : settings?.workers
}

export function atPlace(place: string | undefined): string {
  return place ? ` at ${place}` : ''
}
