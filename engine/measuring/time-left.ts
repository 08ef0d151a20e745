import { sum } from '../analysis/statistics.ts'
import type { Progress } from '../model/progress.ts'
import type { VariantPasses } from './variant-passes.ts'

/** The warm-up and the inspection pass. */
const FIRST_PASSES = 2

type Running = Progress & { phase: 'running' }

/** Adds the whole comparison's progress to that of one pass. The fraction never goes back. */
export function withTimeLeft(
  variants: VariantPasses[],
  repeats: number | undefined,
): (progress: Running) => Running {
  const began = performance.now()
  let fraction = 0
  return (progress) => {
    const active = variants.filter((variant) => variant.active)
    const estimates = active.map(({ options, timed, count, lastPassMs, leftMs }) => {
      const due = (repeats ?? options.traits.rounds.min) - timed.length + Math.max(0, FIRST_PASSES - count)
      const done = options.label === progress.variant ? progress.fraction : 0
      // A close call gets more passes than the least number, and nobody knows how many.
      return lastPassMs > 0 && (due > 0 || repeats) ? Math.min(leftMs, (due - done) * lastPassMs) : undefined
    })
    const leftMs = Math.max(0, sum(estimates.map((ms, at) => ms ?? active[at].leftMs)))
    const spentMs = performance.now() - began
    fraction = Math.max(fraction, Math.min(0.95, spentMs / (spentMs + leftMs || 1)))
    return { ...progress, whole: { fraction, leftMs, isBound: estimates.includes(undefined) } }
  }
}
