import type { Verdict } from '../model/comparison.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { Run } from '../model/run.ts'
import { countOf, formatCount, formatMs, formatPercent, formatRatio } from '../model/units.ts'
import { applicationsMessage, areUnrelated, describeApplication } from './application-verdict.ts'
import { breakEvenOf } from './break-even.ts'
import { explanationOf } from './explanation.ts'
import { differenceClause, outputOf, sameSentence } from './output.ts'
import { outputOfPairs, pairOutputs } from './program-output.ts'
import { isApplication, setupCostMsOf, taskMsOf } from './run-totals.ts'
import { pairStages } from './stage-pairs.ts'
import { unpairedSpeedupOf } from './speedup.ts'
import { inFunctionOf, type Timing, timingOf } from './timing.ts'

const NOT_TIMED: Timing = { time: 'unclear', speedup: {} }

function range(low: number, high: number): string {
  return `${formatRatio(low).slice(0, -1)}–${formatRatio(high)}`
}

function timeClause(
  { time, speedup: { estimate, low = 0, high = 0 } }: Timing,
  baseline: Run,
  variant: Run,
): string {
  const [name, other] = [variant.variant, baseline.variant]
  if (time === 'same') return `${name} takes the same time as ${other}`
  if (estimate === undefined) {
    if (time === 'unclear') return `${name} and ${other} could not be timed against each other`
    return `${name} is at least ${formatRatio(time === 'faster' ? low : 1 / high)} ${time} than ${other}`
  }
  if (time === 'faster')
    return `${name} is ${formatRatio(estimate)} faster than ${other} (${range(low, high)})`
  if (time === 'slower')
    return `${name} is ${formatRatio(1 / estimate)} slower than ${other} (${range(1 / high, 1 / low)})`
  return `The passes cannot tell ${name} from ${other} (a speed-up of ${range(low, high)})`
}

/** Setups are given as the reason only when their time explains at least half of the difference. */
function reasonClause(time: Verdict['time'], baseline: Run, variant: Run): string {
  const [before, after] = [baseline.setups, variant.setups]
  if (before === undefined || after === undefined || before === after) return ''
  const share = (setupCostMsOf(baseline) - setupCostMsOf(variant)) / (taskMsOf(baseline) - taskMsOf(variant))
  const explains = (time === 'faster' || time === 'slower') && share >= 0.5
  return `${explains ? ':' : ', with'} ${countOf(after, 'setup')} instead of ${formatCount(before)}`
}

function inFunctionSentence(inFunction: Verdict['inFunction'], { variant }: Run): string {
  if (!inFunction) return ''
  const {
    time,
    speedup: { estimate, low, high },
    fixedShare,
  } = inFunction
  const inside = {
    faster: `${variant} is ${formatRatio(estimate)} faster (${range(low, high)})`,
    slower: `${variant} is ${formatRatio(1 / estimate)} slower (${range(1 / high, 1 / low)})`,
    same: `both take the same time (${range(low, high)})`,
    unclear: `the speed-up is ${range(low, high)}`,
  }
  return ` Spark's fixed cost for each task is ${formatPercent(fixedShare)} of a pass here; inside your function, ${inside[time]}.`
}

/** What became of one run, as a sentence. */
export function describeRun(run: Run): string {
  const { variant, status, error, progress, wallMs, records, setups } = run
  if (isApplication(run) && status !== 'failed') return describeApplication(run)
  if (status === 'failed')
    return error?.kind === 'heap-limit' ? `${variant} ran out of heap.` : `${variant} failed.`
  if (status === 'stopped') {
    if (!progress?.elapsedMs)
      return `${variant} was ${progress?.cancelled ? 'cancelled' : 'stopped'} before it began.`
    const how = progress.cancelled ? 'cancelled' : 'stopped by its budget'
    const { elapsedMs, records, fraction = 0, projectedMs } = progress
    const share = fraction < 0.005 ? 'under 1%' : formatPercent(fraction)
    const projection =
      projectedMs === undefined
        ? ''
        : ` That is ${share} of a pass; projected, a whole one takes ${formatMs(projectedMs)}.`
    return `${variant} was ${how} after ${formatMs(elapsedMs)} and ${progress.atLeast ? 'at least ' : ''}${countOf(records.in, 'record')}.${projection}`
  }
  const counts =
    records && setups !== undefined
      ? `, with ${countOf(records.out, 'record')} out and ${countOf(setups, 'setup')}`
      : ''
  return `${variant} finished${wallMs ? ` in ${formatMs(wallMs.median)}` : ''}${counts}.`
}

function messageOf(
  { output, difference, ...timing }: Omit<Verdict, 'message'>,
  baseline: Run,
  variant: Run,
): string {
  const unfinished = [baseline, variant].filter(({ status }) => status !== 'ok')
  if (unfinished.length > 0 && timing.time === 'unclear') {
    return [...unfinished, ...[baseline, variant].filter(({ status }) => status === 'ok')]
      .map(describeRun)
      .join(' ')
  }
  if (isApplication(baseline) && isApplication(variant))
    return applicationsMessage(
      { output, ...timing },
      baseline,
      variant,
      timeClause(timing, baseline, variant),
    )
  const time = `${timeClause(timing, baseline, variant)}${reasonClause(timing.time, baseline, variant)}.${inFunctionSentence(timing.inFunction, variant)}`
  // A faster way to a different answer is no recommendation, so the difference comes first.
  if (output === 'different') {
    return `${variant.variant} gives different output from ${baseline.variant}${differenceClause(baseline, variant, difference)}. ${time}`
  }
  return [time, ...unfinished.map(describeRun), sameSentence(output, baseline, variant, difference)].join(' ')
}

/** A program that did not finish has given only a part of its output. */
function outputsOf(
  baseline: Run,
  variant: Run,
  difference?: OutputDifference,
): Pick<Verdict, 'output' | 'outputs'> {
  if (!baseline.outputs || !variant.outputs || baseline.status !== 'ok' || variant.status !== 'ok')
    return { output: outputOf(baseline, variant, difference) }
  const outputs = pairOutputs(baseline.outputs, variant.outputs)
  return { output: outputOfPairs(outputs), outputs }
}

export function verdictOf(baseline: Run, variant: Run, difference?: OutputDifference): Verdict {
  const { output, outputs } = outputsOf(baseline, variant, difference)
  const stages = baseline.spark && variant.spark && pairStages(baseline, variant)
  const timing = areUnrelated(baseline, variant, stages) ? NOT_TIMED : timingOf(baseline, variant)
  const inFunction = inFunctionOf(baseline, variant)
  // A break-even rests on a difference in time, so the passes must have shown one.
  const isApart = [timing.time, inFunction?.time].some((time) => time === 'faster' || time === 'slower')
  const facts = {
    baseline: baseline.variant,
    variant: variant.variant,
    ...timing,
    inFunction,
    explanation: isApart && !isApplication(baseline) ? explanationOf(baseline, variant) : undefined,
    output,
    outputs,
    difference,
    stages,
    breakEven:
      output === 'different' || !isApart || isApplication(baseline)
        ? undefined
        : breakEvenOf(baseline, variant),
  }
  return { ...facts, message: messageOf(facts, baseline, variant) }
}

/** What a run's time is the time of. Only times of one kind can be compared. */
export function clockOf(run: Run): string {
  if (isApplication(run)) return 'a whole Spark application'
  return run.spark ? 'a pass on Spark' : 'a pass on threads'
}

/** For runs of two comparisons. On other data, another output says nothing about the code. */
export function verdictAcross(baseline: Run, variant: Run, hasOtherData: boolean): Verdict {
  const stages = baseline.spark && variant.spark && pairStages(baseline, variant)
  const timing =
    clockOf(baseline) === clockOf(variant) && !areUnrelated(baseline, variant, stages)
      ? timingOf(baseline, variant, unpairedSpeedupOf)
      : NOT_TIMED
  const { output, outputs } = outputsOf(baseline, variant)
  const facts = {
    baseline: baseline.variant,
    variant: variant.variant,
    ...timing,
    outputs,
    output: hasOtherData && output === 'different' ? 'unknown' : output,
    stages,
  }
  return { ...facts, message: messageOf(facts, baseline, variant) }
}

/** The verdict that matters most: a different output, then a failure, then the greatest gain or loss. */
export function summaryOf(runs: Run[], verdicts: Verdict[]): string {
  if (verdicts.length === 0) return describeRun(runs[0])
  const weight = ({ output, time, speedup }: Verdict, index: number): number => {
    if (output === 'different') return 3e9
    if (runs[index + 1].status === 'failed') return 2e9
    if (time === 'faster') return 2 + (speedup.estimate ?? speedup.low ?? 1)
    return time === 'slower' ? 2 - (speedup.estimate ?? speedup.high ?? 1) : 0
  }
  const weights = verdicts.map(weight)
  return verdicts[weights.indexOf(Math.max(...weights))].message
}
