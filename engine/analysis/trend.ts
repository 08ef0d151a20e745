// One job over time, from the few figures of each comparison that are kept beside its document.
import type { Comparison } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import { dataDifference, machineDifference, settingsDifference } from './circumstances.ts'

export interface TrendRun extends Pick<Run, 'variant' | 'status' | 'setups'> {
  medianMs?: number
  /** Live heap on threads, and Python's heap on Spark. */
  peakBytes?: number
}

export interface Digest extends Pick<Comparison, 'id' | 'createdAt' | 'dataset' | 'settings' | 'machine'> {
  sourceHash: string
  runs: TrendRun[]
}

export interface Change {
  what: 'source' | 'data' | 'settings' | 'machine'
  detail?: string
}

export interface TrendPoint extends Pick<Digest, 'id' | 'createdAt' | 'runs'> {
  /** Since the point before. */
  changes: Change[]
}

export function digestOf(comparison: Comparison, sourceHash: string): Digest {
  const { id, createdAt, dataset, settings, machine } = comparison
  const runs = comparison.runs.map(({ variant, status, setups, wallMs, ...peaks }) => ({
    variant,
    status,
    setups,
    // The inspection pass's time is mostly its probes'.
    medianMs: wallMs?.from === 'inspection' ? undefined : wallMs?.median,
    peakBytes: peaks.peakLiveHeapBytes ?? peaks.peakPythonHeapBytes,
  }))
  return {
    id,
    createdAt,
    sourceHash,
    dataset: dataset && { ...dataset, columns: [] },
    settings,
    machine,
    runs,
  }
}

function changesOf(before: Digest, after: Digest): Change[] {
  const details: Change[] = [
    { what: 'data', detail: dataDifference(before, after) },
    { what: 'settings', detail: settingsDifference(before, after) },
    { what: 'machine', detail: machineDifference(before, after) },
  ]
  const others = details.filter(({ detail }) => detail)
  return before.sourceHash === after.sourceHash ? others : [{ what: 'source' }, ...others]
}

/** `digests` are oldest first. */
export function trendOf(digests: Digest[]): TrendPoint[] {
  return digests.map((digest, at) => ({
    id: digest.id,
    createdAt: digest.createdAt,
    runs: digest.runs,
    changes: at === 0 ? [] : changesOf(digests[at - 1], digest),
  }))
}
