// Two outputs that differ, laid out to be read side by side.
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { RecordAt } from '../../../engine/model/output-difference.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'

/** A record in three parts. `changed` is what the record beside it does not share. */
export interface RecordCell {
  position: string
  before: string
  changed: string
  after: string
}

export interface DifferenceTable {
  title: string
  isDifferent: boolean
  /** Of the baseline, then of the variant. */
  headings: string[]
  rows: (RecordCell | undefined)[][]
  notes: string[]
}

/** Whole words and numbers, so that 1250 against 1350 marks the number and not one digit of it. */
const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{N}_.-]+|[^]/gu) ?? []

function cellOf(own: RecordAt | undefined, other: RecordAt | undefined): RecordCell | undefined {
  if (!own) return undefined
  const position = `#${formatCount(own.position)}`
  // Records from different positions are only neighbours in the table, not two versions of one record.
  if (other?.position !== own.position) return { position, before: own.record, changed: '', after: '' }
  const [a, b] = [tokensOf(own.record), tokensOf(other.record)]
  const most = Math.min(a.length, b.length)
  let [head, tail] = [0, 0]
  while (head < most && a[head] === b[head]) head++
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++
  const part = (from: number, to?: number): string => a.slice(from, to).join('')
  return {
    position,
    before: part(0, head),
    changed: part(head, a.length - tail),
    after: part(a.length - tail),
  }
}

function missingRecordsNote({ difference }: Verdict): string {
  if (!difference) return 'The outputs have different hashes, but their records were not looked at.'
  if (difference.onlyInBaseline === 0 && difference.onlyInVariant === 0) {
    return 'As JSON, no record differs. The difference is one that JSON hides, or it shows only in some passes.'
  }
  return 'The differing records are left out of this export, as they are your data. To keep them, export from the command line with --with-samples.'
}

export function differenceTable(verdict: Verdict): DifferenceTable | undefined {
  const { baseline, variant, output, difference } = verdict
  const { first, rounding, onlyInBaseline, onlyInVariant } = difference ?? {}
  const isDifferent = output === 'different'
  if (!isDifferent && !rounding) return undefined
  const [left, right] = isDifferent && first ? [first.baseline, first.variant] : [[], []]
  const rows = Array.from({ length: Math.max(left.length, right.length) }, (_, index) => [
    cellOf(left.at(index), right.at(index)),
    cellOf(right.at(index), left.at(index)),
  ])
  const heading = (only: number | undefined): string =>
    only === undefined ? 'first that differ by position' : `${countOf(only, 'record')} only here`
  const notes = [
    isDifferent && rows.length === 0 && missingRecordsNote(verdict),
    rounding &&
      `Floating-point rounding in ${countOf(rounding.records, 'record')}, by ${rounding.largestRelative.toExponential(0)} of the value at most, counts as equal: sums differ so when added in another order.`,
  ]
  return {
    title: isDifferent
      ? `${variant} does not give the output of ${baseline}`
      : `${variant} differs from ${baseline} only by rounding`,
    isDifferent,
    headings: rows.length > 0 ? [heading(onlyInBaseline), heading(onlyInVariant)] : [],
    rows,
    notes: notes.filter((note) => typeof note === 'string'),
  }
}
