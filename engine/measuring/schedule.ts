// Which passes a comparison runs, and in what order. Only one runs at a time.
import { isCloseCall, isSettled, isSteady, type Samples } from '../analysis/speedup.ts'
import { median } from '../analysis/statistics.ts'
import type { Contender } from '../backends/threads/runner.ts'
import type { PassLog } from '../backends/threads/pass-log.ts'

/** A first pass that looks hopeless after this long goes to the back, so a Cancel still keeps the others' results. */
const STALL_MS = 1500
const WARM_MS = 250
const MAX_WARM_UPS = 3
const ROUNDS_PER_SET = 5
const MAX_SETS = 12
const MAX_SETS_ALONE = 4
/** Passes this brief are mostly the handing out of tasks, and no number of them will say much. */
const BRIEF_PASS_MS = 5
const MAX_SETS_WHEN_BRIEF = 3
/** Rounds on one set go on for at least this long, so quick jobs get many samples for little time. */
const SET_MS = 150
const MAX_ROUNDS_PER_SET = 25

/** Whether a pass has stopped moving, or at this pace will never finish within the budget. */
function isHopeless({ elapsedMs, movedAtMs, fraction }: PassLog, budgetMs: number): boolean {
  return elapsedMs - movedAtMs > STALL_MS || (elapsedMs > STALL_MS && elapsedMs > 4 * budgetMs * fraction)
}

/** Warms up until V8 has settled, but never at the price of a timed pass. */
async function warmUp(contender: Contender, already: number): Promise<void> {
  const spentMs = (passes: number): number =>
    passes === 0 ? 0 : contender.warmUps.slice(-passes).reduce((sum, { wallMs = 0 }) => sum + wallMs, 0)
  for (let passes = already; passes < MAX_WARM_UPS && spentMs(passes) < WARM_MS; passes++) {
    if (!contender.affords(2)) return
    await contender.run('warm-up')
  }
}

/** The first two passes. Gives false if the variant stalled and was set aside. */
async function firstPasses(contender: Contender, maySetAside: boolean): Promise<boolean> {
  // Only the inspection pass can follow the heap up to a limit, so with a limit it goes first.
  const limited = contender.options.spec.heapLimitBytes !== undefined
  let hopeless = false
  const giveUp = (log: PassLog): boolean =>
    (hopeless = maySetAside && isHopeless(log, contender.options.budgetMs))
  await contender.run(limited ? 'inspection' : 'warm-up', giveUp)
  if (hopeless && !contender.unfinished?.failure) return false
  await contender.diagnose()
  if (contender.affords(1)) await contender.run(limited ? 'warm-up' : 'inspection')
  return true
}

function samplesOf({ timed }: Contender): Samples {
  return { samples: timed.map(({ log }) => log.wallMs ?? 0), sets: timed.map(({ set }) => set) }
}

/** Timed passes in turns, so that a slow spell of the machine falls on every variant alike. */
async function timedRounds(contenders: Contender[], repeats: number | undefined): Promise<void> {
  const [baseline, ...others] = contenders
  const able = (): Contender[] => contenders.filter((contender) => contender.affords(1))
  const pairs = (): [Samples, Samples][] =>
    baseline.affords(1)
      ? others.filter((other) => other.affords(1)).map((other) => [samplesOf(baseline), samplesOf(other)])
      : []
  let round = 0
  for (let set = 0; set < MAX_SETS || repeats !== undefined; set++) {
    const began = performance.now()
    const brief = (): boolean => repeats === undefined && performance.now() - began < SET_MS
    for (let turn = 0; turn < ROUNDS_PER_SET || (brief() && turn < MAX_ROUNDS_PER_SET); turn++) {
      if (round === repeats || able().length === 0) return
      for (const contender of round++ % 2 === 0 ? able() : able().reverse()) await contender.run('timed')
    }
    const done = (pair: [Samples, Samples]): boolean =>
      isSettled(...pair) ||
      (set + 1 >= MAX_SETS_WHEN_BRIEF && pair.every(({ samples }) => median(samples) < BRIEF_PASS_MS))
    // A variant that runs alone has no verdict to settle, but its own time should be steady.
    const wavers = others.length === 0 && set + 1 < MAX_SETS_ALONE && !isSteady(samplesOf(baseline))
    if (round === repeats || (repeats === undefined && !wavers && pairs().every(done))) return
    // One set of workers can be lucky with the JIT, so a close call is repeated on fresh ones.
    if (!pairs().some((pair) => isCloseCall(...pair))) continue
    const renewed = contenders.filter((contender) => contender.affords(3))
    await Promise.all(renewed.map((contender) => contender.start()))
    for (const contender of renewed) await warmUp(contender, 0)
  }
}

export async function runPasses(
  contenders: Contender[],
  repeats: number | undefined,
  afterInspection: () => Promise<void>,
): Promise<void> {
  await Promise.all(contenders.map((contender) => contender.start()))
  const setAside: Contender[] = []
  for (const contender of contenders) {
    const maySetAside = contender !== contenders.at(-1) && contender.options.budgetMs > 4 * STALL_MS
    if (!(await firstPasses(contender, maySetAside))) setAside.push(contender)
  }
  for (const contender of contenders) await warmUp(contender, contender.warmUps.length)
  for (const contender of setAside) {
    const stalled = contender.unfinished
    await contender.start()
    await firstPasses(contender, false)
    await warmUp(contender, contender.warmUps.length)
    // Cancelled before it got as far again: the first attempt says more.
    const { unfinished } = contender
    if (unfinished && !unfinished.failure && unfinished.stages.length === 0) contender.unfinished = stalled
  }
  await afterInspection()
  await timedRounds(contenders, repeats)
}
