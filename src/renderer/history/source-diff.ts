import { structuredPatch } from 'diff'
import type { Comparison } from '../../../engine/model/comparison.ts'

const TIMEOUT_MS = 1000
const MAX_LINES = 2000

export interface DiffLine {
  kind: 'same' | 'added' | 'removed' | 'gap'
  /** Line numbers, on the sides that have it. */
  before?: number
  after?: number
  text: string
}

export interface SourceDiff {
  baseline: string
  /** The runs that have this source. */
  variants: string[]
  /** Absent when the two are too far apart to show line by line. */
  lines?: DiffLine[]
}

function linesOf(before: string, after: string): DiffLine[] | undefined {
  const patch = structuredPatch('', '', before, after, '', '', { context: 2, timeout: TIMEOUT_MS })
  const lines = patch?.hunks.flatMap(({ oldStart, newStart, lines }, index): DiffLine[] => [
    ...(index > 0 ? [{ kind: 'gap', text: '⋯' } as const] : []),
    ...lines.flatMap((line): DiffLine | [] => {
      const text = line.slice(1)
      if (line[0] === '+') return { kind: 'added', after: newStart++, text }
      if (line[0] === '-') return { kind: 'removed', before: oldStart++, text }
      return line[0] === ' ' ? { kind: 'same', before: oldStart++, after: newStart++, text } : []
    }),
  ])
  return lines && lines.length <= MAX_LINES ? lines : undefined
}

/** One for each source that is not the baseline's. Line ends make no difference. */
export function sourceDiffs({ origins = [], runs }: Comparison): SourceDiff[] {
  const sources = origins.map(({ job }) => job && `${job.source.replaceAll('\r\n', '\n').trimEnd()}\n`)
  const [first] = sources
  if (first === undefined) return []
  return [...new Set(sources)].flatMap((source) =>
    source === undefined || source === first
      ? []
      : {
          baseline: runs[0].variant,
          variants: runs.filter((_, at) => sources[at] === source).map(({ variant }) => variant),
          lines: linesOf(first, source),
        },
  )
}
