import type { Finding } from '../../model/finding.ts'
import { builtinFaster } from './builtin-faster.ts'
import { combineBeforeShuffle } from './combine-before-shuffle.ts'
import { PARTITION_DEPENDENCE } from './depends-on-partitioning.ts'
import { emptyPartitions } from './empty-partitions.ts'
import { falsePreservesPartitioning } from './false-preserves-partitioning.ts'
import { gcPressure } from './gc-pressure.ts'
import { idleWorkers } from './idle-workers.ts'
import { iteratorReused } from './iterator-reused.ts'
import { materializedPartition } from './materialized-partition.ts'
import { noGain } from './no-gain.ts'
import { resourceLeak } from './resource-leak.ts'
import { findingOf, type Rule, type RuleContext } from './rule.ts'
import { setupPerRecord } from './setup-per-record.ts'
import { skew } from './skew.ts'
import { spill } from './spill.ts'
import { tinyTasks } from './tiny-tasks.ts'
import { useAfterClose } from './use-after-close.ts'

const RULES: Rule[] = [
  useAfterClose,
  iteratorReused,
  falsePreservesPartitioning,
  resourceLeak,
  setupPerRecord,
  materializedPartition,
  combineBeforeShuffle,
  skew,
  spill,
  gcPressure,
  builtinFaster,
  idleWorkers,
  tinyTasks,
  emptyPartitions,
  noGain,
]

/** `depends-on-partitioning` is no rule, because only a sweep can see it. */
export const FINDING_CODES = [...RULES, PARTITION_DEPENDENCE].map(({ code }) => code)

const SEVERITIES = ['wrong', 'slow', 'note']

/** The gravest first, and among equals the one that costs the most time. */
export function ranked(findings: Finding[]): Finding[] {
  const gravity = ({ severity = 'note' }: Finding): number => SEVERITIES.indexOf(severity)
  return findings.toSorted((a, b) => gravity(a) - gravity(b) || (b.lostMs ?? 0) - (a.lostMs ?? 0))
}

export function findingsOf(context: RuleContext): Finding[] {
  return ranked(
    RULES.flatMap((rule) =>
      context.runs.flatMap((run) => {
        const observation = rule.check(run, context)
        return observation ? findingOf(rule, run, observation) : []
      }),
    ),
  )
}
