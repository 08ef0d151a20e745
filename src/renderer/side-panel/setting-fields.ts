import { runsOnSpark } from '../../../engine/model/file-kinds.ts'
import type { JobOutline } from '../../../engine/model/job-outline.ts'
import { DEFAULTS, LIMITS } from '../../../engine/model/request-limits.ts'

export type SettingName = keyof typeof LIMITS | 'budgetSeconds'

export interface Field {
  name: SettingName
  label: string
  /** What an empty field means. */
  fallback: string
  min: number
  max?: number
  step?: 'any'
}

export function settingFields(job: JobOutline | undefined): Field[] {
  const whole = (name: keyof typeof LIMITS, label: string, fallback: string | number): Field => ({
    name,
    label,
    fallback: String(fallback),
    min: 1,
    max: LIMITS[name],
  })
  // The outline lacks a value that the job computes, and then the default would be a wrong number.
  const ofJob = (name: 'partitions' | 'heapLimitMb'): string | number | undefined =>
    job?.[name] ??
    (new RegExp(`export\\s+(?:(?:const|let|var)\\s+|\\{[^}]*)${name}\\b`).test(job?.source ?? '')
      ? 'from job'
      : undefined)
  const isOnSpark = runsOnSpark(job?.path ?? '')
  return [
    whole('partitions', 'Partitions', ofJob('partitions') ?? DEFAULTS.partitions),
    ...(isOnSpark ? [] : [whole('workers', 'Workers', `cores, ≤ ${DEFAULTS.maxWorkers}`)]),
    whole('repeats', 'Repeats', 'auto'),
    whole('batchSize', 'Batch size', DEFAULTS.batchSize),
    whole('heapLimitMb', 'Heap limit (MB)', ofJob('heapLimitMb') ?? 'none'),
    {
      name: 'budgetSeconds',
      label: 'Budget/variant (s)',
      fallback: String(isOnSpark ? DEFAULTS.sparkBudgetSeconds : DEFAULTS.budgetSeconds),
      min: 0.001,
      step: 'any',
    },
  ]
}
