// Which passes a comparison runs, and in what order, on every backend. Only one pass runs at a time.
import { isCloseCall, isSettled, isSteady, type Samples } from '../analysis/speedup.ts'
import { median, sum } from '../analysis/statistics.ts'
import { inFunctionOf } from '../analysis/timing.ts'
import type { Settings } from '../model/comparison.ts'
import type { PassLimits, Traits } from './backend.ts'
import type { VariantPasses } from './variant-passes.ts'

/** A first pass that looks hopeless after this long goes to the back, so a Cancel still keeps the others' results. */
const STALL_MS = 1500
const WARM_MS = 250
const MAX_WARM_UPS = 3
const MAX_SETS_ALONE = 4
/** Passes this brief are mostly the handing out of tasks, and no number of them will say much. */
const BRIEF_PASS_MS = 5
const MAX_SETS_WHEN_BRIEF = 3
/** Rounds on one set go on for at least this long, so quick jobs get many samples for little time. */
const SET_MS = 150
/** Short passes differ more within a set than sets do, and fresh workers take about half a second to make ready. */
const CLOSE_CALL_SET_MS = 1000
const MAX_ROUNDS_PER_SET = 25

/** Warms up until the compiler has settled, but never at the price of a timed pass. */
async function warmUp(variant: VariantPasses, already: number): Promise<void> {
  const spentMs = (passes: number): number =>
    passes === 0 ? 0 : sum(variant.warmUps.slice(-passes).map(({ wallMs = 0 }) => wallMs))
  for (let passes = already; passes < MAX_WARM_UPS && spentMs(passes) < WARM_MS; passes++) {
    if (!variant.affords(2)) return
    await variant.run('warm-up')
  }
}

/** The first two passes. Gives false if the variant stalled and was set aside. */
async function firstPasses(
  variant: VariantPasses,
  hasHeapLimit: boolean,
  maySetAside: boolean,
): Promise<boolean> {
  const { budgetMs, traits } = variant.options
  let isHopeless = false
  // Hopeless is a pass that has stopped moving, or that at this pace will never finish within the budget.
  const giveUp: PassLimits['onProgress'] = (fraction, pace) => {
    if (!maySetAside || !pace) return false
    const { elapsedMs, movedAtMs } = pace
    const isTooSlow = elapsedMs > STALL_MS && elapsedMs > 4 * budgetMs * fraction
    return (isHopeless = isTooSlow || elapsedMs - movedAtMs > STALL_MS)
  }
  // Only the inspection pass can follow the heap up to a limit, so with a limit it goes first.
  await variant.run(hasHeapLimit ? 'inspection' : 'warm-up', giveUp)
  if (isHopeless && !variant.unfinished?.error) return false
  await variant.diagnose()
  // Output and heap matter more than repeats, so inspection is tried if half of its likely time is left.
  if (hasHeapLimit ? variant.affords(1) : variant.affords(traits.inspectionCost / 2))
    await variant.run(hasHeapLimit ? 'warm-up' : 'inspection')
  return true
}

const hasBriefPasses = ({ samples }: VariantPasses): boolean => median(samples.samples) < BRIEF_PASS_MS

/** Whether more rounds would tell no more about this pair. */
function isDecided(baseline: VariantPasses, other: VariantPasses, sets: number): boolean {
  const pair: [Samples, Samples] = [baseline.samples, other.samples]
  if (isSettled(...pair)) return true
  if (sets >= MAX_SETS_WHEN_BRIEF && [baseline, other].every(hasBriefPasses)) return true
  if (baseline.options.runner.renewWorkers) return false
  // Where fixed costs swamp a difference, the time inside the function shows it long before the whole passes would.
  const inFunction = inFunctionOf(baseline.toRun(), other.toRun())?.speedup
  return (
    inFunction !== undefined &&
    !isCloseCall(inFunction.low) &&
    !isCloseCall(inFunction.high) &&
    inFunction.low > 1 === inFunction.high > 1
  )
}

/** Timed passes in turns, so that a slow spell of the machine falls on every variant alike. */
async function timedRounds(variants: VariantPasses[], { rounds }: Traits, repeats?: number): Promise<void> {
  const [baseline, ...others] = variants
  const renews = baseline.options.runner.renewWorkers !== undefined
  const able = (): VariantPasses[] => variants.filter((variant) => variant.affords(1))
  const rivals = (): VariantPasses[] =>
    baseline.affords(1) ? others.filter((other) => other.affords(1)) : []
  let round = 0
  let setMs = SET_MS
  // The verdict is looked at after each set of rounds. Without fresh workers, each further round is a set.
  for (let sets = 1, planned = 0; planned < rounds.max || repeats !== undefined; sets++) {
    const due = renews || sets === 1 ? rounds.min : 1
    const began = performance.now()
    const isBrief = (): boolean => repeats === undefined && performance.now() - began < setMs
    for (let turn = 0; turn < due || (isBrief() && turn < MAX_ROUNDS_PER_SET); turn++) {
      if (round === repeats || able().length === 0) return
      for (const variant of round++ % 2 === 0 ? able() : able().reverse()) await variant.run('timed')
    }
    planned += due
    // A variant that runs alone has no verdict to settle, but its own time should be steady.
    const wavers = others.length === 0 && sets < MAX_SETS_ALONE && !isSteady(baseline.samples)
    if (round === repeats) return
    if (repeats === undefined && !wavers && rivals().every((other) => isDecided(baseline, other, sets)))
      return
    // One set of workers can be lucky with the JIT, so a close call is repeated on fresh ones.
    const ratioOf = (other: VariantPasses): number =>
      median(baseline.samples.samples) / median(other.samples.samples)
    if (!renews || !rivals().some((other) => isCloseCall(ratioOf(other)))) continue
    const renewed = variants.filter((variant) => variant.affords(3))
    await Promise.all(renewed.map((variant) => variant.renewWorkers()))
    for (const variant of renewed) await warmUp(variant, 0)
    if (!hasBriefPasses(baseline)) setMs = CLOSE_CALL_SET_MS
  }
}

export async function runPasses(
  variants: VariantPasses[],
  { repeats, heapLimitMb }: Settings,
  afterInspection: () => Promise<void>,
): Promise<void> {
  const hasHeapLimit = heapLimitMb !== undefined
  await Promise.all(variants.map((variant) => variant.renewWorkers()))
  const setAside: VariantPasses[] = []
  for (const variant of variants) {
    const maySetAside = variant !== variants.at(-1) && variant.options.budgetMs > 4 * STALL_MS
    if (!(await firstPasses(variant, hasHeapLimit, maySetAside))) setAside.push(variant)
  }
  for (const variant of variants) await warmUp(variant, variant.warmUps.length)
  for (const variant of setAside) {
    const stalled = variant.unfinished
    await variant.renewWorkers()
    await firstPasses(variant, hasHeapLimit, false)
    await warmUp(variant, variant.warmUps.length)
    // Cancelled before it got as far again: the first attempt says more.
    const { status, stages } = variant.toRun()
    if (status === 'stopped' && stages.length === 0) variant.unfinished = stalled
  }
  await afterInspection()
  await timedRounds(variants, variants[0].options.traits, repeats)
}
