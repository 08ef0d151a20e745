// A Spark application's stages, as the page words them.
import { formatMetric, METRICS, stageName } from '../../../engine/analysis/stage-figures.ts'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run, Stage } from '../../../engine/model/run.ts'
import type { StagePair } from '../../../engine/model/spark.ts'
import { countOf, formatCount, formatMs } from '../../../engine/model/units.ts'

export interface StageRow {
  /** One for each run on show. Absent where that run has no such stage. */
  stages: (Stage | undefined)[]
  changes: string[]
}

export const SUMMARY_HEADINGS = ['Least', '25%', 'Median', '75%', 'Most', 'Total']

/** The stages of one run or two. Those of two are paired as `verdict` has them, or else in their order. */
export function stageRows(runs: Run[], verdict: Verdict | undefined): StageRow[] {
  const other = runs.at(1)
  if (!verdict?.stages || !other) {
    const length = Math.max(...runs.map(({ stages }) => stages.length))
    return Array.from({ length }, (_, place) => ({
      stages: runs.map(({ stages }) => stages.at(place)),
      changes: [],
    }))
  }
  const byName = [runs[0], other].map(
    ({ stages }) => new Map(stages.map((stage) => [stageName(stage), stage])),
  )
  const find = (side: number, key: StagePair['baseline']): Stage | undefined =>
    key && byName[side].get(stageName(key))
  return verdict.stages.map(({ baseline, variant, changes }) => ({
    stages: [find(0, baseline), find(1, variant)],
    changes,
  }))
}

export function stageLine({ tasks, spark }: Stage): string {
  const counted = (label: string, count: number): string | false =>
    count > 0 && `${formatCount(count)} ${label}`
  return [
    countOf(tasks.length, 'task'),
    ...['failed', 'killed', 'running'].map((kind) =>
      counted(kind, tasks.filter(({ status }) => status === kind).length),
    ),
    counted('retried', tasks.filter(({ spark }) => spark?.attempt && !spark.speculative).length),
    counted('speculative', tasks.filter(({ spark }) => spark?.speculative).length),
    spark && formatMs(spark.endMs - spark.startMs),
  ]
    .filter(Boolean)
    .join(' · ')
}

/** A metric that is nothing in every task is left out. */
export function summaryRows({ spark }: Stage): { label: string; cells: string[] }[] {
  return Object.entries(METRICS).flatMap(([name, { label }]) => {
    const [quantiles, total] = [spark?.summary[name], spark?.totals[name]]
    if (!quantiles || total === undefined || (total === 0 && name !== 'runMs')) return []
    return { label, cells: [...quantiles, total].map((value) => formatMetric(name, value)) }
  })
}
