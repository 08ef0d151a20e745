// Two outputs that differ, laid out to be read side by side.
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { RecordAt } from '../../../engine/model/output-difference.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { type PreviewCell, previewRows } from './preview.ts'

export interface RecordCell {
  position: string
  parts: PreviewCell['parts']
}

export interface DifferenceTable {
  title: string
  isDifferent: boolean
  /** Of the baseline, then of the variant. */
  headings: string[]
  rows: (RecordCell | undefined)[][]
  notes: string[]
}

function cellOf(own: RecordAt | undefined, other: RecordAt | undefined): RecordCell | undefined {
  if (!own) return undefined
  const position = `#${formatCount(own.position)}`
  // Records from different positions are only neighbours in the table, not two versions of one record.
  const twins = other?.position === own.position ? [own, other] : [own]
  return { position, parts: previewRows(twins.map(({ record }) => [record]))[0].cells[0]!.parts }
}

function missingRecordsNote({ difference }: Verdict): string {
  if (!difference) return 'The outputs have different hashes, but their records were not looked at.'
  if (difference.onlyInBaseline === 0 && difference.onlyInVariant === 0) {
    return 'As JSON, no record differs. The difference is one that JSON hides, or it shows only in some passes.'
  }
  return 'The differing records are left out of this export, as they are your data. To keep them, export it with sample records.'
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
