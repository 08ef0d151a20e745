import { lineReader, sampledMsOf, type SourceLine } from '../../../engine/analysis/source-lines.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import type { Site } from '../../../engine/model/site.ts'
import { formatCount, formatMs, formatPercent } from '../../../engine/model/units.ts'
import { printable } from './printable.ts'
import { figure, formatTable, type TableColumn } from './table.ts'

const MAX_LINES = 8
const MAX_SITES = 10
const MIN_SHARE = 0.005

const LINE_COLUMNS: TableColumn<SourceLine>[] = [
  { title: 'line', cell: ({ place }) => place },
  figure('time', ({ ms }) => ms, formatMs),
  figure('share', ({ share }) => share, formatPercent),
  { title: 'code', cell: ({ text }) => text?.trim(), maxWidth: 80 },
]

const SITE_COLUMNS: TableColumn<Site>[] = [
  { title: 'line', cell: ({ place }) => place },
  { title: 'call', cell: ({ call }) => call, maxWidth: 40 },
  { title: 'kind', cell: ({ kind, connection }) => (connection ? 'connection' : kind.replace('-', ' ')) },
  figure('calls', ({ calls }) => calls, formatCount),
  figure('closed', ({ closed }) => closed, formatCount),
  figure('time', ({ ms }) => ms, formatMs),
]

function describeProgram(comparison: Comparison, run: Run): string[] {
  const { variant, lines = [], sites = [] } = run
  const lineAt = lineReader(comparison, run)
  const costliest = lines
    .slice(0, MAX_LINES)
    .map(({ place }) => lineAt(place))
    .filter(({ share }) => share >= MIN_SHARE)
  const failed = sites.some(({ failedCalls }) => failedCalls)
    ? [figure<Site>('in failed attempts', ({ failedCalls }) => failedCalls, formatCount)]
    : []
  return [
    costliest.length > 0 &&
      `${printable(`The costliest lines of ${variant}, of ${formatMs(sampledMsOf(run))} sampled in all its tasks`)}\n${formatTable(LINE_COLUMNS, costliest)}`,
    sites.length > 0 &&
      `${printable(`Setups and round trips of ${variant}`)}\n${formatTable([...SITE_COLUMNS, ...failed], sites.slice(0, MAX_SITES))}`,
  ].filter((part) => part !== false)
}

export function describePrograms(comparison: Comparison): string {
  return comparison.runs.flatMap((run) => (run.profile ? describeProgram(comparison, run) : [])).join('\n\n')
}
