import type { Sweep, SweepPoint } from '../../../engine/model/sweep.ts'
import { formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { verdictBadges, type Badge } from '../comparison/wording.ts'
import { settingText, sweptKeys } from './slices.ts'

export type SweptRun = SweepPoint['runs'][number]

export interface SweptFigures {
  time: string
  spread: string
  heap: string
  setups: string
}

export interface SweepRow extends SweptFigures {
  setting: string
  variant: string
  isFirstOfSetting: boolean
  isBest: boolean
  badges: Badge[]
  error?: string
}

export function sweptFigures({
  wallMs,
  peakPythonHeapBytes,
  peakLiveHeapBytes = peakPythonHeapBytes,
  setups,
}: SweptRun): SweptFigures {
  const samples = wallMs?.samples ?? []
  return {
    time: wallMs ? formatMs(wallMs.median) : '–',
    spread:
      samples.length > 1 ? `${formatMs(Math.min(...samples))} to ${formatMs(Math.max(...samples))}` : '–',
    heap: peakLiveHeapBytes === undefined ? '–' : formatBytes(peakLiveHeapBytes),
    setups: setups === undefined ? '–' : formatCount(setups),
  }
}

function badgesAt({ status, time, output }: SweptRun, variants: number): Badge[] {
  if (status !== 'ok') return [{ text: status, tone: status === 'failed' ? 'danger' : 'warn' }]
  if (time && output) return verdictBadges({ time, output })
  return variants > 1 ? [{ text: 'baseline' }] : []
}

export function sweepRows(sweep: Sweep): SweepRow[] {
  const keys = sweptKeys(sweep)
  return sweep.points.flatMap((point, at) =>
    point.runs.map((run, index) => ({
      ...sweptFigures(run),
      setting: settingText(point, keys),
      variant: run.variant,
      isFirstOfSetting: index === 0,
      isBest: sweep.best?.point === at && sweep.best.variant === run.variant,
      badges: badgesAt(run, point.runs.length),
      error: run.error?.message,
    })),
  )
}
