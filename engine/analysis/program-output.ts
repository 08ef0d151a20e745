// Pairs what two programs returned and wrote, and says whether it is the same.
import type { Verdict } from '../model/comparison.ts'
import type { OutputPair, ProgramOutput } from '../model/program.ts'
import { countOf, formatCount, listOf } from '../model/units.ts'

const MAX_NAMED = 3

function judged(baseline: ProgramOutput, variant: ProgramOutput): OutputPair {
  const pair = { baseline, variant }
  if (baseline.unseen || variant.unseen) return { ...pair, output: 'unknown' }
  if (baseline.ordered === variant.ordered) return { ...pair, output: 'identical' }
  if (baseline.unordered === variant.unordered) return { ...pair, output: 'reordered' }
  if (baseline.rounded !== variant.rounded) return { ...pair, output: 'different' }
  // The rounded hash says nothing of order, which a single value or a table does not have.
  const hasOrder = baseline.ordered !== baseline.unordered
  return { ...pair, output: hasOrder ? 'reordered' : 'identical', rounding: true }
}

/** Different actions are counterparts only if they give the same, as `collect` and `toPandas` may. */
function likeness(a: ProgramOutput, b: ProgramOutput): number {
  const isSame = a.rounded !== undefined && a.rounded === b.rounded
  const isSameAction = a.action.replace(/Partition$/, '') === b.action.replace(/Partition$/, '')
  return (isSameAction ? 2 : 0) + (isSame ? 1 : 0)
}

/** In the order of both programs. */
export function pairOutputs(a: ProgramOutput[], b: ProgramOutput[]): OutputPair[] {
  const best = Array.from({ length: a.length + 1 }, () => new Int32Array(b.length + 1))
  const paired = (i: number, j: number): number => {
    const alike = likeness(a[i], b[j])
    return alike > 0 ? alike + best[i + 1][j + 1] : -1
  }
  for (let i = a.length - 1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      best[i][j] = Math.max(paired(i, j), best[i + 1][j], best[i][j + 1])
  const pairs: OutputPair[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const both = i < a.length && j < b.length
    if (both && paired(i, j) === best[i][j]) pairs.push(judged(a[i++], b[j++]))
    else if (j === b.length || (both && best[i + 1][j] >= best[i][j + 1]))
      pairs.push({ baseline: a[i++], output: 'unknown' })
    else pairs.push({ variant: b[j++], output: 'unknown' })
  }
  return pairs
}

export function outputOfPairs(pairs: OutputPair[]): Verdict['output'] {
  const outputs = pairs.map(({ output }) => output)
  const gravest = (['different', 'unknown', 'reordered'] as const).find((kind) => outputs.includes(kind))
  return gravest ?? (pairs.length > 0 ? 'identical' : 'unknown')
}

export function describeOutput({ action, place }: ProgramOutput): string {
  return `${action === 'write' ? 'the write' : action}${place ? ` at ${place}` : ''}`
}

function few(phrases: string[]): string {
  const more = phrases.length - MAX_NAMED
  return listOf(more > 0 ? [...phrases.slice(0, MAX_NAMED), `${formatCount(more)} more`] : phrases)
}

/** What follows "gives different output". */
export function differingClause(pairs: OutputPair[]): string {
  const phrases = pairs.flatMap(({ baseline, variant, output }) => {
    if (output !== 'different' || !baseline || !variant) return []
    const [before, after] = [baseline.records, variant.records]
    const noun = variant.action === 'write' ? 'row' : 'record'
    const how =
      before === undefined || after === undefined
        ? 'another result'
        : before === after
          ? `other ${noun}s`
          : `${countOf(after, noun)} instead of ${formatCount(before)}`
    return `${describeOutput(variant)} gives ${how}`
  })
  return few(phrases)
}

/** Each output that could not be compared, with the reason. */
export function notCompared(pairs: OutputPair[]): string[] {
  return pairs.flatMap(({ baseline, variant, output }) => {
    const one = [variant, baseline].find((side) => side?.unseen) ?? variant ?? baseline
    if (output !== 'unknown' || !one) return []
    return `${describeOutput(one)} (${one.unseen ?? 'the other program has nothing like it'})`
  })
}

/** For outputs that are not known to differ. */
export function sameOutputsSentence(pairs: OutputPair[]): string {
  const compared = pairs.filter(({ output }) => output !== 'unknown')
  const missing = notCompared(pairs)
  if (pairs.length === 0)
    return 'Neither returns or writes anything through Spark, so no output was compared.'
  const shuffled = compared.flatMap(({ output, variant, rounding }) =>
    output === 'reordered' && variant && !rounding ? describeOutput(variant) : [],
  )
  const same = [
    `Same output in ${countOf(compared.length, 'action')}`,
    shuffled.length > 0 && `in a different order in ${few(shuffled)}`,
    compared.some(({ rounding }) => rounding) && 'but for floating-point rounding',
  ]
  return [
    compared.length > 0 && `${same.filter(Boolean).join(', ')}.`,
    missing.length > 0 && `Not compared: ${few(missing)}.`,
  ]
    .filter(Boolean)
    .join(' ')
}
