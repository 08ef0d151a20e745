// What differed around two measurements, other than the variant.
import type { Comparison, Settings } from '../model/comparison.ts'
import { countOf, formatBytes } from '../model/units.ts'

type Facts = Pick<Comparison, 'dataset' | 'settings' | 'machine'>

/** Repeats and the budget are left out: they change how well a time is known, and not the time. */
const SETTING_NAMES: Partial<Record<keyof Settings, string>> = {
  partitions: 'partitions',
  partitionBy: 'partitioning',
  workers: 'workers',
  batchSize: 'batch size',
  heapLimitMb: 'heap limit (MB)',
  master: 'master',
  conf: 'Spark settings',
}

function spell(value: Settings[keyof Settings]): string {
  if (typeof value !== 'object') return String(value ?? 'none')
  const pairs = Object.entries(value).map(([key, item]) => `${key}=${String(item)}`)
  return pairs.sort().join(' ') || 'none'
}

export function settingLines(settings: Settings): string[] {
  return Object.entries(SETTING_NAMES).flatMap(([key, name]) => {
    const value = spell(settings[key as keyof Settings])
    return value === 'none' ? [] : `${name}: ${value}`
  })
}

/** Each of these is absent when the two agree, or when one of them does not say. */
export function settingsDifference({ settings: a }: Facts, { settings: b }: Facts): string | undefined {
  if (!a || !b) return undefined
  const changes = Object.entries(SETTING_NAMES).flatMap(([key, name]) => {
    const [before, after] = [a, b].map((side) => spell(side[key as keyof Settings]))
    return before === after ? [] : `${name} ${after} against ${before}`
  })
  return changes.join(', ') || undefined
}

export function dataDifference({ dataset: a }: Facts, { dataset: b }: Facts): string | undefined {
  if (!a || !b || a.fingerprint === b.fingerprint) return undefined
  const [before, after] = [a, b].map(({ name, rows }) => `${name} (${countOf(rows, 'record')})`)
  return before === after ? `${after}, with other contents` : `${after} against ${before}`
}

export function machineDifference({ machine: a }: Facts, { machine: b }: Facts): string | undefined {
  if (!a || !b) return undefined
  const [before, after] = [a, b].map(({ cpu, cores, memoryBytes, platform, runtime }) => [
    cpu,
    countOf(cores, 'core'),
    formatBytes(memoryBytes),
    platform,
    runtime,
  ])
  const changes = after.flatMap((part, at) => (part === before[at] ? [] : `${part} against ${before[at]}`))
  return changes.join(', ') || undefined
}
