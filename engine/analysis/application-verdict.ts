// The sentences for whole Spark applications: programs and event logs.
import type { Verdict } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import { countOf, formatBytes, formatCount, formatMs, formatPercent, MB } from '../model/units.ts'
import { costliestStage, stageCosts } from './costly-stages.ts'
import { differingClause, sameOutputsSentence } from './program-output.ts'
import { tasksOf } from './run-totals.ts'
import { stageName } from './stage-figures.ts'
import { sum } from './statistics.ts'

/** Two runs of one program differ in their workers' memory by less than this. */
const MEMORY_RATIO = 1.25
const MEMORY_BYTES = 20 * MB
/** The headline names a line that has this share of a profile, if the profile is long enough to tell. */
const MAIN_LINE_SHARE = 0.3
const MIN_SAMPLED_MS = 500

function connectionsSentence({ setups, sites, python }: Run): string {
  if (!sites && setups === undefined) return ''
  if (setups === undefined) return ' Its connections are not counted, because some tasks sent no report.'
  const failed = python?.failedSetups
    ? `, and attempts that failed opened ${formatCount(python.failedSetups)} more`
    : ''
  return ` Its tasks opened ${countOf(setups, 'connection')}${failed}.`
}

/** Failures come first, because they matter more than any time. */
function failuresSentence({ failures = [], spark }: Run, of = ''): string {
  const [tasks, lost] = [
    sum(failures.map((one) => one.tasks)),
    sum(spark?.lostExecutors?.map(({ executors }) => executors) ?? []),
  ]
  const what = [
    tasks > 0 && `${countOf(tasks, 'task')}${of} failed`,
    lost > 0 && `${countOf(lost, 'executor')}${tasks > 0 ? '' : of} ${lost === 1 ? 'was' : 'were'} lost`,
  ]
  const reason = failures[0]?.reason ?? spark?.lostExecutors?.[0].reason
  return reason
    ? `${what.filter(Boolean).join(' and ')}${failures.length > 1 ? ', most often' : ''}: ${reason}. `
    : ''
}

function costliestSentence(run: Run): string {
  const [line] = run.lines?.toSorted((a, b) => b.ms - a.ms) ?? []
  const sampledMs = sum(run.profile?.stacks.map(({ ms }) => ms) ?? [])
  if (line && line.ms >= MAIN_LINE_SHARE * sampledMs && sampledMs >= MIN_SAMPLED_MS)
    return ` The line ${line.place} has ${formatPercent(line.ms / sampledMs)} of the sampled time.`
  const costliest = costliestStage(run)
  if (!costliest || run.stages.length < 2 || run.profile) return ''
  return ` Stage ${stageName(costliest.stage)} has ${formatPercent(costliest.share)} of the tasks' time.`
}

/** Two logs may be of anything. They are of one program if they have its name, or share the stages that hold most of their time. */
export function areUnrelated(baseline: Run, variant: Run, pairs: Verdict['stages'] = []): boolean {
  const both = [baseline, variant]
  if (both.some(({ spark }) => !spark || spark.source)) return false
  const names = both.map(({ spark }) => spark?.appName ?? '')
  if (names[0] === names[1] && !/^(Spark shell|PySparkShell|pyspark-shell|Databricks Shell)$/.test(names[0]))
    return false
  const paired = pairs.filter((pair) => pair.baseline && pair.variant)
  return (['baseline', 'variant'] as const).some((side, at) => {
    const keys = new Set(paired.map((pair) => pair[side] && stageName(pair[side])))
    return sum(stageCosts(both[at]).map(({ stage, share }) => (keys.has(stageName(stage)) ? share : 0))) < 0.5
  })
}

export function describeApplication(run: Run): string {
  const { variant, status, wallMs, passes = 1 } = run
  const tasks = tasksOf(run)
  if (tasks.length === 0) return `${variant} ran no tasks.`
  const others = (['failed', 'killed', 'running'] as const).flatMap((kind) => {
    const count = tasks.filter((task) => task.status === kind).length
    return count > 0 ? `${formatCount(count)} ${kind}` : []
  })
  const time = wallMs
    ? `, in ${formatMs(wallMs.median)}${passes > 1 ? ` (the median of ${countOf(wallMs.samples.length, 'run')})` : ''}`
    : ''
  return `${failuresSentence(run)}${variant} ${status === 'stopped' ? 'was cancelled after' : 'ran'} ${countOf(tasks.length, 'task')}${others.length > 0 ? ` (${others.join(', ')})` : ''} in ${countOf(run.stages.length, 'stage')}${time}.${costliestSentence(run)}${connectionsSentence(run)}`
}

function memorySentence(baseline: Run, variant: Run): string | false {
  const [before, after] = [baseline.peakPythonResidentBytes, variant.peakPythonResidentBytes]
  if (!before || !after || Math.abs(after - before) < MEMORY_BYTES) return false
  return (
    Math.max(before, after) >= MEMORY_RATIO * Math.min(before, after) &&
    `Its Python workers peak at ${formatBytes(after)} of memory instead of ${formatBytes(before)}.`
  )
}

/** `timeClause` gives the ratio with its interval, which takes more than one run of each. */
export function applicationsMessage(
  { time, stages = [], output, outputs }: Omit<Verdict, 'message'>,
  baseline: Run,
  variant: Run,
  timeClause: string,
): string {
  const both = [baseline, variant]
  const failures = both.map((run) => failuresSentence(run, ` of ${run.variant}`)).join('')
  const [before, after] = both.map(({ wallMs }) => formatMs(wallMs?.median ?? 0))
  if (areUnrelated(baseline, variant, stages))
    return `${failures}${variant.variant} and ${baseline.variant} have few stages in common, so they seem to be different programs, and their times (${after} and ${before}) are not compared.`
  const why = both.some(({ spark }) => !spark?.ended)
    ? ', as far as the logs go'
    : ', which one run of each cannot tell from chance'
  const changed = stages.filter(({ changes }) => changes.length > 0).length
  const sentences = [
    outputs &&
      output === 'different' &&
      `${variant.variant} gives different output from ${baseline.variant}: ${differingClause(outputs)}.`,
    baseline.setups !== undefined &&
      variant.setups !== undefined &&
      baseline.setups + variant.setups > 0 &&
      `${variant.variant} opened ${countOf(variant.setups, 'connection')} where ${baseline.variant} opened ${formatCount(baseline.setups)}.`,
    both.every(({ wallMs }) => (wallMs?.samples.length ?? 0) > 1)
      ? `${timeClause}.`
      : `${variant.variant} took ${after} where ${baseline.variant} took ${before}${time === 'unclear' ? why : ''}.`,
    memorySentence(baseline, variant),
    outputs
      ? output !== 'different' && sameOutputsSentence(outputs)
      : stages.length === 1
        ? `The one stage ${changed ? 'changed' : 'did not change'}.`
        : `Of ${countOf(stages.length, 'stage')}, ${formatCount(changed)} changed.`,
  ]
  return failures + sentences.filter(Boolean).join(' ')
}
