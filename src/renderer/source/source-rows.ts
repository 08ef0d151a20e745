// The lines of one file of a program, as the source view lists them.
import { diffArrays } from 'diff'
import { filesOf, lineReader, type SourceLine, splitPlace } from '../../../engine/analysis/source-lines.ts'
import { sum } from '../../../engine/analysis/statistics.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { SourceFile } from '../../../engine/model/program.ts'
import type { Run } from '../../../engine/model/run.ts'
import type { Site } from '../../../engine/model/site.ts'
import { countOf } from '../../../engine/model/units.ts'

/** A longer file shows only the lines that matter, with this many around each. */
const MAX_UNFOLDED_LINES = 40
const CONTEXT_LINES = 3
const DIFF_TIMEOUT_MS = 500

export interface SourceRow extends SourceLine {
  change?: 'added' | 'removed'
  /** The lines before this one that are folded away. */
  foldedBefore: number
}

const linesOf = ({ source }: SourceFile): string[] => source.trimEnd().split(/\r\n?|\n/)

/** The file that holds most of the run's findings and time comes first. */
export function filesByWeight(comparison: Comparison, run: Run): SourceFile[] {
  const isIn = (place: string | undefined, { name }: SourceFile): boolean =>
    splitPlace(place ?? '').file === name
  const weight = (file: SourceFile): number =>
    sum((run.lines ?? []).map(({ place, ms }) => (isIn(place, file) ? ms : 0))) +
    1e12 *
      comparison.findings.filter(({ variant, place }) => variant === run.variant && isIn(place, file)).length
  return filesOf(comparison, run).toSorted((a, b) => weight(b) - weight(a))
}

/** The numbers of the lines of `file` that the other program lacks. */
function ownLines(comparison: Comparison, run: Run, file: SourceFile): Set<number> {
  const [baseline, second] = comparison.runs
  const other = run === baseline ? second : baseline
  const [files, others] = [run, other].map((one) => (one ? filesOf(comparison, one) : []))
  const twin =
    others.find(({ name }) => name === file.name) ?? (file.name === files[0].name ? others[0] : undefined)
  const parts = twin && diffArrays(linesOf(file), linesOf(twin), { timeout: DIFF_TIMEOUT_MS })
  const own = new Set<number>()
  let line = 0
  for (const { added, removed, count } of parts ?? []) {
    for (let at = 0; removed && at < count; at++) own.add(line + at + 1)
    if (!added) line += count
  }
  return own
}

export function sourceRows(
  comparison: Comparison,
  run: Run,
  file: SourceFile,
  showsAll: boolean,
): { rows: SourceRow[]; isFolded: boolean } {
  const lineAt = lineReader(comparison, run)
  const changed = ownLines(comparison, run, file)
  const change = run === comparison.runs[0] ? ('removed' as const) : ('added' as const)
  const all = linesOf(file).map((_, at) => ({
    ...lineAt(`${file.name}:${at + 1}`),
    change: changed.has(at + 1) ? change : undefined,
  }))
  const matters = all.map(
    (line) => line.ms > 0 || line.sites.length + line.findings.length > 0 || line.change,
  )
  const kept = all.filter(
    (_, at) =>
      showsAll ||
      all.length <= MAX_UNFOLDED_LINES ||
      matters.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1).some(Boolean),
  )
  const rows = kept.map((line, at) => ({
    ...line,
    foldedBefore: line.number - (kept[at - 1]?.number ?? 0) - 1,
  }))
  return { rows, isFolded: rows.length < all.length }
}

export function describeCalls({ kind, connection, calls }: Site): string {
  return countOf(calls, connection ? 'connection' : kind.replace('-', ' '))
}
