import type { Run } from '../../model/run.ts'
import { formatMs, formatRatio } from '../../model/units.ts'
import { operatorsOf, setupCostMsOf, workMsOf } from '../run-totals.ts'
import type { Rule } from './rule.ts'

/** A gain below this does not pay for the longer code. */
const WORTHWHILE = 1.2
/** Setups that take less of the baseline's time than this are not worth saving. */
const CHEAP_SETUPS = 0.05

function usesPartitions(run: Run): boolean {
  return operatorsOf(run).some((operator) => operator.startsWith('mapPartitions'))
}

export const noGain: Rule = {
  code: 'no-gain',
  title: 'mapPartitions gains nothing here',
  severity: 'note',
  needs: ['passes'],
  check(run, { runs: [baseline], verdicts }) {
    const verdict = verdicts.find(({ variant }) => variant === run.variant)
    const { estimate, low, high } = verdict?.speedup ?? {}
    if (!verdict || estimate === undefined || low === undefined || high === undefined) return undefined
    if (usesPartitions(baseline) || !usesPartitions(run) || verdict.output !== 'identical') return undefined
    if (run.shuffledRecords !== baseline.shuffledRecords) return undefined
    const savesSetups = (baseline.setups ?? 0) > (run.setups ?? 0)
    if (savesSetups && baseline.sites?.some(({ connection }) => connection)) return undefined
    if (
      savesSetups &&
      (verdict.time === 'unclear' || setupCostMsOf(baseline) > CHEAP_SETUPS * workMsOf(baseline))
    )
      return undefined
    if (verdict.time === 'faster' && estimate >= WORTHWHILE) return undefined
    // Fixed costs can hide a gain that more records would show.
    if (verdict.inFunction?.time === 'faster' && verdict.inFunction.speedup.estimate >= WORTHWHILE)
      return undefined
    const why = savesSetups ? 'a setup costs next to nothing' : 'there is no setup to save'
    const shown =
      verdict.time === 'unclear' ? 'The passes show no clear gain' : 'It gains nothing worth having'
    const times = `${formatMs(run.wallMs?.median ?? 0)} against ${formatMs(baseline.wallMs?.median ?? 0)}`
    return {
      message: `${shown} (${times}, a speed-up of ${formatRatio(low)} to ${formatRatio(high)}), and ${why}. Keep the simpler ${baseline.variant}.`,
      evidence: { speedup: estimate, low, high },
      chart: { row: 'tasks' },
    }
  },
  fix: {
    typescript: 'rdd.map((row) => convert(row))',
    pyspark: 'rdd.map(convert)',
    scala: 'rdd.map(convert)',
  },
}
