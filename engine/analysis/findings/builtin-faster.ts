import { formatMs, formatRatio } from '../../model/units.ts'
import { outputOf } from '../output.ts'
import { isBuiltin } from '../run-totals.ts'
import { timingOf } from '../timing.ts'
import type { Rule } from './rule.ts'

export const builtinFaster: Rule = {
  code: 'builtin-faster',
  title: 'A built-in expression is faster',
  severity: 'slow',
  needs: ['passes'],
  check(run, { runs, verdicts }) {
    if (!isBuiltin(run) || !run.wallMs) return undefined
    const [rival] = runs
      .filter((other) => !isBuiltin(other) && other.wallMs)
      .sort((a, b) => (a.wallMs?.median ?? 0) - (b.wallMs?.median ?? 0))
    if (!rival?.wallMs) return undefined
    const { time, speedup } = timingOf(rival, run)
    if (time !== 'faster' || speedup.estimate === undefined) return undefined
    // Only a verdict knows whether a difference is mere rounding.
    const matchBaseline = verdicts.every(
      ({ variant, output }) => ![run.variant, rival.variant].includes(variant) || output !== 'different',
    )
    const caveat =
      outputOf(rival, run) === 'different' && !matchBaseline
        ? "The query's output differs from the function's, so mend that first. "
        : ''
    return {
      message: `${caveat}The query is ${formatRatio(speedup.estimate)} faster than ${rival.variant}, the fastest variant with a function: ${formatMs(run.wallMs.median)} against ${formatMs(rival.wallMs.median)}. It calls no function and builds no row objects.`,
      evidence: { speedup: speedup.estimate, builtinMs: run.wallMs.median, functionMs: rival.wallMs.median },
      chart: { row: 'tasks' },
    }
  },
  fix: {
    typescript: "export const sql = 'SELECT *, price * 0.92 AS eur FROM input'",
    pyspark: 'df.withColumn("eur", F.col("price") * 0.92)',
    scala: 'df.withColumn("eur", col("price") * 0.92)',
  },
}
