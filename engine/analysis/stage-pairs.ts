// Lines up the stages of two Spark applications, which have nothing in common but their order and operators.
import type { Run, Stage } from '../model/run.ts'
import type { StagePair } from '../model/spark.ts'
import { formatCount, formatMs, MB } from '../model/units.ts'
import { formatMetric, METRICS } from './stage-figures.ts'

/** Stages less alike than this are different stages. */
const MIN_LIKENESS = 0.3
/** How far from its place in the other list a stage is looked for. It bounds the work on very long logs. */
const BAND = 200
const WORTH_SAYING = 1.2
const WATCHED = [
  'runMs',
  'gcMs',
  'inputRecords',
  'shuffleReadBytes',
  'shuffleWriteBytes',
  'shuffleWriteRecords',
  'spilledBytes',
]
const MIN_CHANGE = { ms: 50, bytes: MB / 16, records: 1 }

const operatorsOf = (stage: Stage): string[] =>
  (stage.spark?.operators ?? []).map((name) => name.replace(/ \(\d+\)$/, ''))
const keyOf = ({ id, attempt }: Stage): StagePair['baseline'] => ({ id, attempt })

/** The items of `a` that `b` lacks, each repeat counted. */
function missingFrom(b: string[], a: string[]): string[] {
  const left = [...b]
  return a.filter((item) => !(left.includes(item) && left.splice(left.indexOf(item), 1)))
}

/** From 0 to 1. The action, such as "count", stands in its name before the line that called it. */
function wordsOf(stage: Stage): string[] {
  return [...operatorsOf(stage), `action ${stage.name?.split(/ at |: /)[0]}`]
}

function likeness(a: string[], b: string[]): number {
  return (2 * (a.length - missingFrom(b, a).length)) / (a.length + b.length)
}

function changesBetween(a: Stage, b: Stage): string[] {
  const [gone, come] = [
    missingFrom(operatorsOf(b), operatorsOf(a)),
    missingFrom(operatorsOf(a), operatorsOf(b)),
  ]
  const moved = (before: number, after: number, least: number): boolean =>
    Math.abs(after - before) >= least && Math.max(before, after) >= WORTH_SAYING * Math.min(before, after)
  const [beforeMs, afterMs] = [a, b].map(({ spark }) => (spark?.endMs ?? 0) - (spark?.startMs ?? 0))
  const metrics = WATCHED.flatMap((name) => {
    const [before, after] = [a.spark?.totals[name], b.spark?.totals[name]]
    if (before === undefined || after === undefined || !moved(before, after, MIN_CHANGE[METRICS[name].unit]))
      return []
    return `${METRICS[name].label}: ${formatMetric(name, before)} → ${formatMetric(name, after)}`
  })
  return [
    gone.length > 0 && `Without ${gone.join(', ')}`,
    come.length > 0 && `With ${come.join(', ')}`,
    a.spark?.status !== b.spark?.status && `Status: ${a.spark?.status} → ${b.spark?.status}`,
    a.tasks.length !== b.tasks.length &&
      `Tasks: ${formatCount(a.tasks.length)} → ${formatCount(b.tasks.length)}`,
    moved(beforeMs, afterMs, MIN_CHANGE.ms) && `Time: ${formatMs(beforeMs)} → ${formatMs(afterMs)}`,
    ...metrics,
  ].filter((change) => change !== false)
}

/** The pairing, in order on both sides, in which the paired stages are most alike in all. */
export function pairStages({ stages: a }: Run, { stages: b }: Run): StagePair[] {
  const [wordsA, wordsB] = [a.map(wordsOf), b.map(wordsOf)]
  const first = (i: number): number => Math.max(0, Math.round((i * b.length) / a.length) - BAND)
  // best[i][j - first(i)] is the score of the stages from i and j on.
  const best: Float64Array[] = []
  const scoreAt = (i: number, j: number): number =>
    i < a.length && j < b.length ? (best[i][Math.max(0, j - first(i))] ?? 0) : 0
  const paired = (i: number, j: number): number => {
    const alike = likeness(wordsA[i], wordsB[j])
    return alike >= MIN_LIKENESS ? alike + scoreAt(i + 1, j + 1) : -1
  }
  for (let i = a.length - 1; i >= 0; i--) {
    best[i] = new Float64Array(Math.max(0, Math.min(2 * BAND, b.length - first(i))))
    for (let j = first(i) + best[i].length - 1; j >= first(i); j--) {
      best[i][j - first(i)] = Math.max(paired(i, j), scoreAt(i + 1, j), scoreAt(i, j + 1))
    }
  }
  const pairs: StagePair[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const both = i < a.length && j < b.length
    if (both && paired(i, j) >= scoreAt(i, j))
      pairs.push({ baseline: keyOf(a[i]), variant: keyOf(b[j]), changes: changesBetween(a[i++], b[j++]) })
    else if (j === b.length || (both && scoreAt(i + 1, j) >= scoreAt(i, j + 1)))
      pairs.push({ baseline: keyOf(a[i++]), changes: ['Gone'] })
    else pairs.push({ variant: keyOf(b[j++]), changes: ['New'] })
  }
  return pairs
}
