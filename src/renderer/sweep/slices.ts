// A sweep is a grid of settings. A chart shows one line through it, which passes through the best point.
import type { Sweep, SweepPoint } from '../../../engine/model/sweep.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { SWEPT, type Swept } from './lists.ts'

export interface Slice {
  key: Swept
  points: SweepPoint[]
  /** The other swept settings, which stay fixed along it. */
  held: string
}

export function sweptKeys({ points }: Sweep): Swept[] {
  const keys = SWEPT.filter((key) => points.some((point) => point[key] !== points[0][key]))
  return keys.length > 0 ? keys : ['partitions']
}

export function settingText(point: SweepPoint, keys: Swept[]): string {
  const words: Record<Swept, string> = {
    partitions: countOf(point.partitions, 'partition'),
    workers: countOf(point.workers, 'worker'),
    batchSize: `batches of ${formatCount(point.batchSize)}`,
  }
  return keys.map((key) => words[key]).join(', ')
}

export function slicesOf(sweep: Sweep): Slice[] {
  const keys = sweptKeys(sweep)
  const through = sweep.points[sweep.best?.point ?? 0]
  return keys.map((key) => {
    const others = keys.filter((other) => other !== key)
    const points = sweep.points.filter((point) => others.every((other) => point[other] === through[other]))
    return { key, points: points.sort((a, b) => a[key] - b[key]), held: settingText(through, others) }
  })
}

export function shownSettingNote(sweep: Sweep): string {
  const setting = settingText(sweep.points[sweep.best?.point ?? 0], sweptKeys(sweep))
  return sweep.best
    ? `The figures and charts below are of the best setting: ${setting}.`
    : `No setting is best, so the figures and charts below are of the first: ${setting}.`
}
