// A pass's counts, summed over its tasks and workers.
import { sum } from '../../analysis/statistics.ts'
import type { Plan } from '../../model/plan.ts'
import type { Run, Stage, Task } from '../../model/run.ts'
import type { PassLog } from './pass-log.ts'

function total(stages: Stage[], of: (task: Task) => number | undefined): number {
  return sum(stages.flatMap(({ tasks }) => tasks.map((task) => of(task) ?? 0)))
}

export function totalsOf({
  stages,
  merged,
}: PassLog): Required<Pick<Run, 'records' | 'setups' | 'teardowns'>> {
  const results = stages.filter(({ purpose }) => purpose === 'result')
  // Sampling and counting read the same input once more, which would count it twice.
  const reading = stages.filter(({ purpose }) => purpose === 'result' || purpose === 'shuffle')
  return {
    records: {
      in: total(reading, ({ records, shuffle }) => (records?.in ?? 0) - (shuffle?.readRecords ?? 0)),
      out: merged?.records ?? total(results, ({ records }) => records?.out),
    },
    setups: total(stages, ({ setups }) => setups),
    teardowns: total(stages, ({ teardowns }) => teardowns),
  }
}

export function shuffleTotalsOf(stages: Stage[]): Required<Pick<Run, 'shuffledRecords' | 'shuffledBytes'>> {
  return {
    shuffledRecords: total(stages, ({ shuffle }) => shuffle?.writeRecords),
    shuffledBytes: total(stages, ({ shuffle }) => shuffle?.writeBytes),
  }
}

export function accumulatorsOf({ counts }: PassLog): Run['accumulators'] {
  if (!counts[0]?.accumulators.length) return undefined
  return counts[0].accumulators.map(({ name, initial }, index) => ({
    name,
    value: initial + sum(counts.map(({ accumulators }) => accumulators[index]?.added ?? 0)),
  }))
}

/** The plan with the shuffles of a timed pass, and the calls and records of the inspection pass. */
export function countedPlan({ plan, stages }: PassLog, inspection: PassLog | undefined): Plan | undefined {
  if (!plan) return undefined
  const counts = inspection?.counts ?? []
  const passed = counts.flatMap(({ edges }) => edges)
  const recordsFrom = (step: number, to?: number): number | undefined =>
    inspection &&
    sum(
      passed
        .filter((edge) => edge.from === step && (to ?? edge.to) === edge.to)
        .map(({ records }) => records),
    )
  const written = (step: number): ReturnType<typeof shuffleTotalsOf> =>
    shuffleTotalsOf([stages[plan.steps[step].stage]])
  return {
    steps: plan.steps.map((step) => {
      const calls = counts.flatMap(({ calls }) => calls.get(step.id) ?? [])
      const kind = plan.edges.find(({ from }) => from === step.id)?.kind
      const records =
        kind === 'shuffle'
          ? written(step.id).shuffledRecords
          : kind === 'driver'
            ? undefined
            : recordsFrom(step.id)
      const grouped = passed.filter((edge) => edge.from === step.id && edge.values !== undefined)
      const sizeOf = (key: 'values' | 'characters'): number | undefined =>
        grouped.length > 0 ? sum(grouped.map((edge) => edge[key] ?? 0)) : undefined
      return {
        ...step,
        calls: calls.length > 0 ? sum(calls) : undefined,
        records,
        values: sizeOf('values'),
        characters: sizeOf('characters'),
      }
    }),
    edges: plan.edges.map((edge) => {
      if (edge.kind !== 'shuffle')
        return { ...edge, records: edge.kind === 'narrow' ? recordsFrom(edge.from, edge.to) : undefined }
      const { shuffledRecords: records, shuffledBytes: bytes } = written(edge.from)
      return { ...edge, records, bytes }
    }),
  }
}
