// From the logs of a variant's passes to its `Run`.
import { median } from '../../analysis/statistics.ts'
import { placeIn } from './job/place.ts'
import type { Order, Run, RunError, WorkerHeap } from '../../model/run.ts'
import { PREVIEW_RECORDS } from '../../model/request-limits.ts'
import { runError } from '../../model/run-error.ts'
import type { Contender } from './runner.ts'
import { PassLog } from './pass-log.ts'
import { accumulatorsOf, countedPlan, shuffleTotalsOf, totalsOf } from './pass-totals.ts'
import { joinFingerprints } from './probes/fingerprint.ts'
import type { Failure } from './protocol.ts'
import { misusesOf, withEvidence, withPlaces } from './run-evidence.ts'
import { roundMs } from './shared-state.ts'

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

function outputOf(log: PassLog): Pick<Run, 'order' | 'fingerprint' | 'preview'> {
  if (log.merged?.trace)
    return { fingerprint: joinFingerprints([log.merged.trace]), preview: log.merged.trace.preview }
  const traces = log.traces.toSorted((a, b) => a.partition - b.partition)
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
  const preview = traces.flatMap(({ trace }) => trace.preview).slice(0, PREVIEW_RECORDS)
  return { order, preview, fingerprint: joinFingerprints(traces.map(({ trace }) => trace)) }
}

function timesOf({
  timed,
  warmUps,
  inspection,
}: Contender): { shown: PassLog; wallMs: Run['wallMs'] } | undefined {
  const fallback = warmUps.at(-1) ?? inspection
  const passes = timed.length > 0 ? timed : fallback ? [{ log: fallback, set: 0 }] : []
  if (passes.length === 0) return undefined
  const samples = passes.map(({ log }) => log.wallMs ?? 0)
  const middle = median(samples)
  const off = ({ log }: { log: PassLog }): number => Math.abs((log.wallMs ?? 0) - middle)
  const from = timed.length > 0 ? undefined : fallback === inspection ? 'inspection' : 'warm-up'
  return {
    shown: passes.reduce((best, pass) => (off(pass) < off(best) ? pass : best)).log,
    wallMs: {
      median: roundMs(middle),
      samples,
      sets: passes.map(({ set }) => set),
      warmUps: warmUps.length,
      from,
    },
  }
}

function paceOf(log: PassLog): { fraction: number; projectedMs?: number } {
  const { fraction, elapsedMs, stageCount } = log
  // A pass that has stopped moving has no pace.
  const moving = stageCount === 1 && fraction > 0 && log.elapsedMs - log.movedAtMs < elapsedMs / 4
  return { fraction, projectedMs: moving ? Math.round(elapsedMs / fraction) : undefined }
}

export function assembleRun(contender: Contender): Run {
  const { inspection, unfinished } = contender
  const { label: variant, spec, observer } = contender.options
  const failure = unfinished?.failure
  const times = timesOf(contender)
  if (times && !failure) {
    const stages = withEvidence(times.shown.stages, inspection, [
      ...contender.warmUps,
      ...contender.timed.map(({ log }) => log),
    ])
    const inspected = inspection && {
      ...heapOf(inspection),
      ...outputOf(inspection),
      ...(spec.builtin && { order: undefined }),
    }
    return {
      variant,
      status: 'ok',
      ...totalsOf(times.shown),
      ...shuffleTotalsOf(stages),
      accumulators: accumulatorsOf(times.shown),
      plan: withPlaces(countedPlan(times.shown, inspection), inspection, spec.modulePath),
      signs: misusesOf(inspection, spec.modulePath),
      wallMs: times.wallMs,
      ...inspected,
      stages,
    }
  }
  const stages = unfinished?.stages ?? []
  const evidence = unfinished?.sites.length ? unfinished : (contender.diagnosis ?? inspection)
  const cancelled = (!failure && observer.signal?.aborted) || undefined
  const heapLog = unfinished?.heap.size ? unfinished : inspection
  return {
    variant,
    status: failure ? 'failed' : 'stopped',
    error: failure && failureError(variant, failure, spec.modulePath),
    progress: {
      elapsedMs: roundMs(unfinished?.elapsedMs ?? 0),
      ...totalsOf(unfinished ?? new PassLog()),
      cancelled,
      ...(unfinished && !failure && paceOf(unfinished)),
    },
    plan: withPlaces(unfinished?.plan, evidence, spec.modulePath),
    signs: misusesOf(evidence, spec.modulePath),
    ...(heapLog && heapOf(heapLog)),
    stages,
  }
}
