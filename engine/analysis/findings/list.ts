import { EVIDENCE, type EvidenceKind } from '../../model/evidence.ts'
import type { Finding, NotChecked } from '../../model/finding.ts'
import type { Run } from '../../model/run.ts'
import { hasEvidence } from '../run-totals.ts'
import { builtinFaster } from './builtin-faster.ts'
import { combineBeforeShuffle } from './combine-before-shuffle.ts'
import { costlyFunction } from './costly-function.ts'
import { PARTITION_DEPENDENCE } from './depends-on-partitioning.ts'
import { emptyPartitions } from './empty-partitions.ts'
import { falsePreservesPartitioning } from './false-preserves-partitioning.ts'
import { gcPressure } from './gc-pressure.ts'
import { idleWorkers } from './idle-workers.ts'
import { iteratorReused } from './iterator-reused.ts'
import { materializedPartition } from './materialized-partition.ts'
import { noGain } from './no-gain.ts'
import { notRepeatable } from './not-repeatable.ts'
import { recomputed } from './recomputed.ts'
import { resourceLeak } from './resource-leak.ts'
import { reusedRecord } from './reused-record.ts'
import { roundTripPerRecord } from './round-trip-per-record.ts'
import { findingOf, type Rule, type RuleContext } from './rule.ts'
import { setupPerRecord } from './setup-per-record.ts'
import { skew } from './skew.ts'
import { spill } from './spill.ts'
import { taskFailures } from './task-failures.ts'
import { tinyTasks } from './tiny-tasks.ts'
import { useAfterClose } from './use-after-close.ts'

const RULES: Rule[] = [
  taskFailures,
  useAfterClose,
  iteratorReused,
  reusedRecord,
  falsePreservesPartitioning,
  resourceLeak,
  setupPerRecord,
  roundTripPerRecord,
  recomputed,
  materializedPartition,
  combineBeforeShuffle,
  skew,
  spill,
  gcPressure,
  builtinFaster,
  costlyFunction,
  notRepeatable,
  idleWorkers,
  tinyTasks,
  emptyPartitions,
  noGain,
]

/** `depends-on-partitioning` is no rule, because only a sweep can see it. */
export const ALL_ADVICE = [...RULES, PARTITION_DEPENDENCE]
export const FINDING_CODES = ALL_ADVICE.map(({ code }) => code)

const SEVERITIES = ['wrong', 'slow', 'note']

/** Failures and their causes first, then the gravest, and among equals the one that costs the most time. */
export function ranked(findings: Finding[], runs: Run[]): Finding[] {
  const outOfMemory = runs.flatMap(({ variant, error }) => (error?.kind === 'heap-limit' ? variant : []))
  const gravity = ({ code, variant, severity = 'note' }: Finding): number => {
    if (code === materializedPartition.code && outOfMemory.includes(variant)) return -2
    return code === taskFailures.code ? -1 : SEVERITIES.indexOf(severity)
  }
  return findings.toSorted((a, b) => gravity(a) - gravity(b) || (b.lostMs ?? 0) - (a.lostMs ?? 0))
}

export function findingsOf(context: RuleContext): Finding[] {
  const findings = RULES.flatMap((rule) =>
    context.runs.flatMap((run) =>
      [rule.check(run, context) ?? []].flat().map((seen) => findingOf(rule, run, seen)),
    ),
  )
  return ranked(findings, context.runs)
}

function whyUnseen(run: Run, kind: EvidenceKind): string {
  if (kind === 'sweep') return 'Only a sweep over partitions can show it.'
  if (run.evidence?.length === 0) return 'No pass of the variant finished.'
  return run.unseen?.[kind] ?? `Nothing here shows ${EVIDENCE[kind]}.`
}

/** The rules that lacked their evidence. One that raised its finding anyway has been checked. */
export function notCheckedOf(runs: Run[], findings: Finding[]): NotChecked[] {
  return runs.flatMap((run) =>
    ALL_ADVICE.flatMap(({ code, needs }) => {
      const missing = needs.find((kind) => !hasEvidence(run, kind))
      const isRaised = findings.some((finding) => finding.code === code && finding.variant === run.variant)
      return missing && !isRaised ? { code, variant: run.variant, reason: whyUnseen(run, missing) } : []
    }),
  )
}
