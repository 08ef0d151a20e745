// Whether two runs give the same output, and how to say so.
import type { Verdict } from '../model/comparison.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { Run } from '../model/run.ts'
import { countOf, formatCount, listOf } from '../model/units.ts'

type Output = Verdict['output']

/** Whether a look at the records found nothing but rounding. Finding nothing at all means that JSON hides the difference. */
export function isOnlyRounding(difference: OutputDifference | undefined): boolean {
  return (
    difference?.rounding !== undefined && difference.onlyInBaseline === 0 && difference.onlyInVariant === 0
  )
}

export function sameHashes(a: Run['fingerprint'], b: Run['fingerprint'], haveSameCount: boolean): Output {
  if (!a || !b || a.by !== b.by) return 'unknown'
  if (a.unordered !== b.unordered || !haveSameCount) return 'different'
  return a.ordered === b.ordered ? 'identical' : 'reordered'
}

export function reusesRecords({ signs = [] }: Run): boolean {
  return signs.some(({ kind }) => kind === 'reused-record')
}

export function outputOf(baseline: Run, variant: Run, difference?: OutputDifference): Output {
  const both = [baseline, variant]
  const haveSameCount = baseline.records?.out === variant.records?.out
  const hashes = sameHashes(baseline.fingerprint, variant.fingerprint, haveSameCount)
  if (hashes === 'unknown') return hashes
  if (both.some(({ varies }) => varies?.records)) {
    if (!haveSameCount && !both.some(({ varies }) => varies?.count)) return 'different'
    return difference?.ignored && (difference.onlyInBaseline || difference.onlyInVariant)
      ? 'different'
      : 'unknown'
  }
  // Records are hashed as they are given, but whoever collects a reused one holds only its last state.
  if (reusesRecords(baseline) !== reusesRecords(variant)) return 'different'
  const output = isOnlyRounding(difference) ? (difference?.sameOrder ? 'identical' : 'reordered') : hashes
  const isUnproven = both.some((run) => run.varies || run.fingerprint?.opaque || reusesRecords(run))
  return isUnproven && output !== 'different' ? 'unknown' : output
}

/** As in "the fields id and at". */
export function describeFields(fields: string[]): string {
  const shown = fields.length > 6 ? [...fields.slice(0, 5), `${fields.length - 5} more`] : fields
  return `the field${fields.length === 1 ? '' : 's'} ${listOf(shown)}`
}

/** What follows "gives different output". */
export function differenceClause(
  baseline: Run,
  variant: Run,
  difference: OutputDifference | undefined,
): string {
  const { onlyInBaseline: missing, onlyInVariant: extra, ignored } = difference ?? {}
  const reusing = [baseline, variant].find(reusesRecords)
  if (reusing && !missing && !extra) return `: ${reusing.variant} changes a record after giving it`
  const [before, after] = [baseline.records?.out, variant.records?.out]
  if (missing === undefined || extra === undefined)
    return before === after ? '' : `: ${countOf(after ?? 0, 'record')} instead of ${formatCount(before ?? 0)}`
  if (missing + extra === 0) return ', in a way that JSON does not show (such as undefined against null)'
  const aside = ignored ? `, apart from ${describeFields(ignored)}` : ''
  if (missing === extra) return `: ${countOf(extra, 'record')} ${extra === 1 ? 'differs' : 'differ'}${aside}`
  return `: it lacks ${countOf(missing, 'record')} and adds ${formatCount(extra)}${aside}`
}

function unknownSentence(both: Run[], difference: OutputDifference | undefined): string {
  if (both.some(({ fingerprint }) => !fingerprint)) return 'The outputs were not compared.'
  const varying = both.find(({ varies }) => varies?.records)?.variant
  if (varying && difference?.ignored && difference.onlyInBaseline === 0)
    return `The outputs agree but for ${describeFields(difference.ignored)}, in which ${varying} differs even from itself.`
  if (varying) return `The outputs cannot be compared, because ${varying} differs even from itself.`
  const shuffling = both.find(({ varies }) => varies)?.variant
  if (shuffling)
    return `Same records. Their order cannot be compared, because that of ${shuffling} changes from pass to pass.`
  const opaque = both.find(({ fingerprint }) => fingerprint?.opaque)?.fingerprint?.opaque
  if (opaque)
    return `The outputs agree as far as they can be read, but they hold ${opaque}, whose content is hidden. Return plain data to compare it.`
  return 'The outputs were not compared.'
}

/** For outputs that are not known to differ. */
export function sameSentence(
  output: Exclude<Output, 'different'>,
  baseline: Run,
  variant: Run,
  difference: OutputDifference | undefined,
): string {
  if (output === 'unknown') return unknownSentence([baseline, variant], difference)
  if (baseline.records?.out === 0) return 'Neither gives any output.'
  const same = output === 'identical' ? 'Same output, same order' : 'Same records, in a different order'
  const { rounding } = difference ?? {}
  if (!rounding) return `${same}.`
  const size = rounding.largestRelative.toExponential(0)
  return `${same}, but for floating-point rounding in ${countOf(rounding.records, 'record')} (${size} of the value at most), as when a sum is added in another order.`
}
