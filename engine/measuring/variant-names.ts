import { InputError } from '../model/errors.ts'

/** Each derived variant, and the export that it comes from. */
export const DERIVED = {
  map: 'transform',
  mapPartitions: 'transform',
  'mapPartitions-list': 'transform',
  'mapPartitions-batch': 'transformBatch',
  'map-shared': 'transform',
  builtin: 'sql',
} as const

export type DerivedName = keyof typeof DERIVED

/** The same for a Python job. */
export const ON_SPARK = {
  ...DERIVED,
  'mapPartitions-batch': 'transform_batch',
  udf: 'transform',
  mapInPandas: 'transform',
}

/** And for a job in Scala or Java. */
export const ON_THE_JVM = { ...DERIVED, 'dataset-map': 'transform', 'dataset-mapPartitions': 'transform' }

type Sources = Record<string, string>

export interface OfferedVariant {
  name: string
  byDefault: boolean
}

/** A job's own variants come first, and hide derived ones of the same name. */
export function offeredVariants(
  exports: readonly string[],
  own: readonly string[],
  sources: Sources = DERIVED,
): OfferedVariant[] {
  const derived = Object.entries(sources)
    .filter(([name, source]) => exports.includes(source) && !own.includes(name))
    .map(([name]) => ({ name, byDefault: own.length === 0 && (name === 'map' || name === 'mapPartitions') }))
  return [...own.map((name) => ({ name, byDefault: true })), ...derived]
}

export function chooseVariants(
  jobName: string,
  offered: OfferedVariant[],
  asked?: string[],
  sources: Sources = DERIVED,
): string[] {
  if (!asked) return offered.filter(({ byDefault }) => byDefault).map(({ name }) => name)
  const names = offered.map(({ name }) => name)
  for (const name of asked) {
    if (names.includes(name)) continue
    const why = Object.hasOwn(sources, name) ? `: that needs a \`${sources[name]}\` export` : ''
    throw new InputError(`${jobName} has no variant "${name}"${why}. It has ${names.join(', ')}.`)
  }
  return asked
}

export function isNameList(value: unknown): value is string[] {
  return (
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((name) => typeof name === 'string') &&
    new Set(value).size === value.length
  )
}

/** Applies a job's `compare` export: those variants come first, in its order, and only they run by default. */
export function withDefaults(
  jobName: string,
  offered: OfferedVariant[],
  compare?: readonly string[],
): OfferedVariant[] {
  if (!compare) return offered
  const chosen = chooseVariants(`\`compare\`: ${jobName}`, offered, [...compare])
  const others = offered.filter(({ name }) => !chosen.includes(name))
  return [
    ...chosen.map((name) => ({ name, byDefault: true })),
    ...others.map(({ name }) => ({ name, byDefault: false })),
  ]
}

export function noData(jobName: string): string {
  return `${jobName} exports no \`data\`. Choose a dataset (--data FILE), or export one from the job.`
}

/** A variant can be compared with itself, to see the machine's noise. Each run still needs a name of its own. */
export function labelOf(variants: string[], index: number): string {
  const earlier = variants.slice(0, index).filter((name) => name === variants[index]).length
  return earlier === 0 ? variants[index] : `${variants[index]} (${earlier + 1})`
}
