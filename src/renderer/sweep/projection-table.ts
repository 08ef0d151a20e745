import { project } from '../../../engine/analysis/projection.ts'
import { isBuiltin } from '../../../engine/analysis/run-totals.ts'
import type { Comparison, Settings, Verdict } from '../../../engine/model/comparison.ts'
import type { Projection, ProjectionTarget } from '../../../engine/model/projection.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'

/** An emptied number field holds ''. */
export type TargetFields = Record<keyof ProjectionTarget, number | ''>

export interface ProjectedRow {
  variant: string
  differs: boolean
  /** Time, setups, open connections and memory; or why there are none. */
  figures: string[] | string
}

export type ProjectionTable =
  { heading: string; rows: ProjectedRow[]; assumptions: string[] } | { problem: string }

export function firstTarget({ projection }: Comparison, settings: Settings): TargetFields {
  const { rowFactor = 100, cores = settings.partitions, partitions } = projection?.target ?? {}
  return { rowFactor, cores, partitions: partitions ?? '' }
}

function whyNot(run: Run): string {
  if (run.status !== 'ok')
    return `Not projected: the run ${run.status === 'failed' ? 'failed' : 'was stopped'}.`
  return isBuiltin(run)
    ? `Not projected: ${run.spark ? 'the query runs no Python' : 'DuckDB uses threads of its own'}.`
    : 'Not projected: no pass was timed.'
}

function timeOf({ wallMs, lowMs, highMs, fixedMs }: Projection['runs'][number]): string {
  const notes = [
    lowMs && highMs && `${formatMs(lowMs)} to ${formatMs(highMs)}`,
    fixedMs && `${formatMs(fixedMs)} fixed`,
  ]
  return `≈ ${formatMs(wallMs)} (${notes.filter(Boolean).join('; ')})`
}

const isCount = (value: number | ''): value is number =>
  value !== '' && Number.isInteger(value) && value >= 1 && value <= 1e6

export function projectionTable(
  comparison: Comparison,
  settings: Settings,
  fields: TargetFields,
): ProjectionTable {
  const { rowFactor, cores } = fields
  const partitions = fields.partitions === '' ? settings.partitions : fields.partitions
  if (rowFactor === '' || !(rowFactor > 0 && rowFactor <= 1e9)) {
    return { problem: 'Times the rows must be above 0 and at most 1,000,000,000.' }
  }
  if (!isCount(cores) || !isCount(partitions)) {
    return { problem: 'Cores and partitions must be whole numbers from 1 to 1,000,000.' }
  }
  const { runs, assumptions } = project(comparison.runs, { rowFactor, cores, partitions }, settings)
  const known = (value: number | undefined, format: (value: number) => string): string =>
    value === undefined ? '–' : format(value)
  const rows = comparison.runs.map((run): ProjectedRow => {
    const projected = runs.find(({ variant }) => variant === run.variant)
    return {
      variant: run.variant,
      differs: comparison.verdicts.some(
        ({ variant, output }) => variant === run.variant && output === 'different',
      ),
      figures: projected
        ? [
            timeOf(projected),
            known(projected.setups, formatCount),
            known(projected.openAtOnce, formatCount),
            known(projected.taskHeapBytes, (bytes) => `≈ ${formatBytes(bytes)}`),
          ]
        : whyNot(run),
    }
  })
  const size = comparison.dataset
    ? countOf(Math.round(comparison.dataset.rows * rowFactor), 'record')
    : `${rowFactor}× the rows`
  return {
    heading: `${size} in ${countOf(partitions, 'partition')} on ${countOf(cores, 'core')}`,
    rows,
    assumptions,
  }
}

/** A break-even says that one variant beats another, which is no advice when their answers differ. */
export function breakEvenLines(verdicts: Verdict[]): string[] {
  return verdicts.flatMap(({ baseline, variant, output, breakEven }) => {
    if (!breakEven) return []
    return output === 'different'
      ? `No break-even for ${variant}: its output differs from that of ${baseline}.`
      : breakEven.message
  })
}
