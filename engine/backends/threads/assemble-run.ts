// From the logs of a variant's passes to its `Run`.
import { failuresOf, jobEvidence } from '../../analysis/evidence.ts'
import type { Pass, Passes } from '../../measuring/backend.ts'
import type { EvidenceKind } from '../../model/evidence.ts'
import { PREVIEW_RECORDS } from '../../model/request-limits.ts'
import { runError } from '../../model/run-error.ts'
import type { Order, Run, RunError, WorkerHeap } from '../../model/run.ts'
import { placeIn } from './job/place.ts'
import { PassLog } from './pass-log.ts'
import { accumulatorsOf, countedPlan, shuffleTotalsOf, totalsOf } from './pass-totals.ts'
import { joinFingerprints } from './probes/fingerprint.ts'
import type { Failure, OutputTrace, VariantSpec } from './protocol.ts'
import { misusesOf, placedSites, withEvidence, withPlaces } from './run-evidence.ts'
import { roundMs } from './shared-state.ts'

export const INSPECTED: EvidenceKind[] = [
  'closing',
  'iterators',
  'held-memory',
  'records',
  'key-placement',
  'grouping',
]
const MAX_ORDER_POINTS = 2000

export function failureError(variant: string, failure: Failure, modulePath: string): RunError {
  return runError(variant, { ...failure, place: placeIn(failure.stack, modulePath) })
}

function heapOf(log: PassLog): Pick<Run, 'heap' | 'peakLiveHeapBytes'> {
  if (log.heap.size === 0) return {}
  const heap = [...log.heap]
    .sort(([a], [b]) => a - b)
    .map(([worker, readings]): WorkerHeap => {
      const live = readings.filter(({ liveBytes }) => liveBytes !== undefined)
      const collected = readings.filter(({ collectionsMs }) => collectionsMs !== undefined)
      return {
        worker: String(worker),
        live: { atMs: live.map(({ atMs }) => atMs), bytes: live.map(({ liveBytes = 0 }) => liveBytes) },
        used: { atMs: readings.map(({ atMs }) => atMs), bytes: readings.map(({ usedBytes }) => usedBytes) },
        collections: {
          atMs: collected.map(({ atMs }) => atMs),
          pauseMs: collected.map(({ collectionsMs = 0 }) => collectionsMs),
        },
      }
    })
  const peaks = log.stages.flatMap(({ tasks }) =>
    tasks.flatMap(({ peakLiveHeapBytes }) => peakLiveHeapBytes ?? []),
  )
  return { heap, peakLiveHeapBytes: peaks.length > 0 ? peaks.reduce((a, b) => Math.max(a, b)) : undefined }
}

const tracesOf = (log: PassLog): PassLog['traces'] => log.traces.toSorted((a, b) => a.partition - b.partition)

/** Absent for a pass that hashed nothing. */
export function outputOf(log: PassLog): Pass['output'] {
  const traces: OutputTrace[] = log.merged?.trace
    ? [log.merged.trace]
    : tracesOf(log).map(({ trace }) => trace)
  if (traces.length === 0) return undefined
  return {
    records: totalsOf(log).records.out,
    fingerprint: { ...joinFingerprints(traces), opaque: traces.find(({ opaque }) => opaque)?.opaque },
    preview: traces.flatMap(({ preview }) => preview).slice(0, PREVIEW_RECORDS),
  }
}

function orderOf(log: PassLog): Order | undefined {
  if (log.merged?.trace) return undefined
  const traces = tracesOf(log)
  const sampled = traces.reduce((sum, { trace }) => sum + trace.points.index.length, 0)
  const stride = Math.ceil(sampled / MAX_ORDER_POINTS)
  const order: Order = { partition: [], input: [], collected: [], arrival: [], traced: true }
  let [before, seen] = [0, 0]
  for (const { partition, trace } of traces) {
    for (const [at, index] of trace.points.index.entries()) {
      if (seen++ % stride !== 0) continue
      order.partition.push(partition)
      order.input.push(trace.points.input[at])
      order.collected.push(before + index)
      order.arrival.push(trace.points.arrival[at])
    }
    before += trace.given
    order.traced &&= trace.traced
  }
  // Two workers can read the shared count at the same moment. Each record still has a place of its own.
  const byArrival = [...order.arrival.keys()].sort((a, b) => order.arrival[a] - order.arrival[b])
  if (byArrival.length === before) byArrival.forEach((point, rank) => (order.arrival[point] = rank))
  return order
}

function paceOf(log: PassLog): { fraction: number; projectedMs?: number } {
  const { fraction, elapsedMs, stageCount } = log
  // A pass that has stopped moving has no pace.
  const moving = stageCount === 1 && fraction > 0 && log.elapsedMs - log.movedAtMs < elapsedMs / 4
  return { fraction, projectedMs: moving ? Math.round(elapsedMs / fraction) : undefined }
}

export function assembleRun(
  passes: Passes<Pass & { log: PassLog }>,
  spec: VariantSpec,
): Omit<Run, 'variant' | 'status'> {
  const [shown, inspection, unfinished] = [passes.shown?.log, passes.inspection?.log, passes.unfinished?.log]
  const common = { cores: spec.workers, ...jobEvidence(INSPECTED, Boolean(shown), Boolean(inspection)) }
  if (shown) {
    const stages = withEvidence(
      shown.stages,
      inspection,
      passes.finished.map(({ log }) => log),
    )
    return {
      ...common,
      ...totalsOf(shown),
      ...shuffleTotalsOf(stages),
      sites: inspection && placedSites(inspection, stages, spec),
      accumulators: accumulatorsOf(shown),
      plan: withPlaces(countedPlan(shown, inspection), inspection, spec.modulePath),
      signs: misusesOf(inspection, spec.modulePath),
      ...(inspection && heapOf(inspection)),
      order: inspection && !spec.builtin ? orderOf(inspection) : undefined,
      stages,
    }
  }
  const evidence = unfinished?.stacks.length ? unfinished : (passes.diagnosis?.log ?? inspection)
  const heapLog = unfinished?.heap.size ? unfinished : inspection
  return {
    ...common,
    failures: failuresOf(passes.unfinished?.error),
    progress: {
      elapsedMs: roundMs(unfinished?.elapsedMs ?? 0),
      ...totalsOf(unfinished ?? new PassLog()),
      ...(unfinished && !unfinished.failure && paceOf(unfinished)),
    },
    plan: withPlaces(unfinished?.plan, evidence, spec.modulePath),
    signs: misusesOf(evidence, spec.modulePath),
    ...(heapLog && heapOf(heapLog)),
    stages: unfinished?.stages ?? [],
  }
}
