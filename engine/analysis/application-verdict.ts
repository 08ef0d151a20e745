// The sentences for whole Spark applications: programs and event logs.
import type { Verdict } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import { countOf, formatBytes, formatCount, formatMs, MB } from '../model/units.ts'
import { differingClause, sameOutputsSentence } from './program-output.ts'
import { tasksOf } from './run-totals.ts'

/** Two runs of one program differ in their workers' memory by less than this. */
const MEMORY_RATIO = 1.25
const MEMORY_BYTES = 20 * MB

function connectionsSentence({ setups, sites, python }: Run): string {
  if (!sites && setups === undefined) return ''
  if (setups === undefined) return ' Its connections are not counted, because some tasks sent no report.'
  const failed = python?.failedSetups
    ? `, and attempts that failed opened ${formatCount(python.failedSetups)} more`
    : ''
  return ` Its tasks opened ${countOf(setups, 'connection')}${failed}.`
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
  return `${variant} ${status === 'stopped' ? 'was cancelled after' : 'ran'} ${countOf(tasks.length, 'task')}${others.length > 0 ? ` (${others.join(', ')})` : ''} in ${countOf(run.stages.length, 'stage')}${time}.${connectionsSentence(run)}`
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
  const [before, after] = both.map(({ wallMs }) => formatMs(wallMs?.median ?? 0))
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
      : `Of ${countOf(stages.length, 'stage')}, ${formatCount(changed)} changed.`,
  ]
  return sentences.filter(Boolean).join(' ')
}
