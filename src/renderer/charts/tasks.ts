import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatCount, formatMs } from '../../../engine/model/units.ts'
import { roundStep, timeAxis, valueAxis } from './axes.ts'
import { barSeries, type BarPiece, type BarSeries } from './bar-series.ts'
import { absent, otherPass, PLOT_INSET, timeSpan } from './chart.ts'
import type { Chart, Frame, LegendEntry, Span } from './chart.ts'
import type { Theme } from './palette.ts'
import { STAGE_LABEL_PX, stageBands } from './stage-bands.ts'
import { barsOf, lanesOf, MIN_BAR_PX, passEndMs, piecesOf } from './task-bars.ts'
import type { Bar, LaneKind, Lanes, Phase, Piece } from './task-bars.ts'
import { PHASES, runningAt, taskIndex, type TaskIndex } from './task-index.ts'
import { slowestMark, taskMark, type TaskPlace } from './task-mark.ts'
import { taskProbe } from './task-probe.ts'
import { valueAt } from './zoom.ts'

const lengthOf = ({ phase, fromMs, toMs }: Piece): number => (phase === 'wait' ? -1 : toMs - fromMs)

function phaseSeries(
  run: Run,
  bars: Bar[],
  lanes: Lanes,
  span: Span,
  isThinned: boolean,
  { theme, colour, plotPx }: Frame,
): BarSeries[] {
  const bucketMs = (span[1] - span[0]) / Math.ceil(plotPx / MIN_BAR_PX)
  const data: Record<Phase, BarPiece[]> = {
    wait: [],
    unsplit: [],
    setup: [],
    firstUse: [],
    compute: [],
    teardown: [],
    shuffle: [],
  }
  const failed: BarPiece[] = []
  const columns = taskIndex(run)
  bars.forEach(({ task, at, lane }, index) => {
    const startMs = columns.startMs[at]
    const endMs = columns.endMs[at]
    if (columns.failed[at]) failed.push([startMs, endMs, lane, index, MIN_BAR_PX])
    if (isThinned && endMs - startMs < bucketMs) {
      // It stands for its whole bucket. Left where it started, it would open gaps in a lane that was never idle.
      const fromMs = span[0] + Math.floor((startMs - span[0]) / bucketMs) * bucketMs
      data[PHASES[columns.mainPhase[at]]].push([fromMs, fromMs + bucketMs, lane, index, MIN_BAR_PX])
      if (lanes.kind === 'partition') data.wait.push([columns.queuedMs[at], startMs, lane, index, 0])
      return
    }
    const pieces = piecesOf(task)
    // Only the largest phase is widened, so a sliver has the colour of what the task mostly did.
    const largest = pieces.reduce(
      (most, piece) => (lengthOf(piece) > lengthOf(most) ? piece : most),
      pieces[0],
    )
    for (const piece of pieces) {
      data[piece.phase].push([piece.fromMs, piece.toMs, lane, index, piece === largest ? MIN_BAR_PX : 0])
    }
  })
  // A task waits in the queue, not on a worker.
  if (lanes.kind === 'worker') data.wait = []

  const fills: Record<Phase, string> = { ...theme, compute: colour, unsplit: `${colour}80` }
  const axes = { span, lanes: lanes.count }
  return [
    ...(Object.keys(data) as Phase[]).map((phase) =>
      barSeries(phase, data[phase], axes, { fill: fills[phase] }),
    ),
    // Hollow, because red could be taken for a variant's own colour.
    barSeries('failed', failed, axes, { fill: theme.surface, stroke: theme.text, lineWidth: 1.5 }),
  ].filter(({ pieces }) => pieces().length > 0)
}

function captionOf(run: Run, hidden: number): string {
  const { tasks, has } = taskIndex(run)
  const stages = run.stages.length > 1 ? ` of ${run.stages.length} stages` : ''
  return [
    `${countOf(tasks.length, 'task')}${stages} in ${formatMs(passEndMs(run))}`,
    otherPass(run),
    has.sampled && 'split estimated from a sample of setups',
    hidden > 0 && '▼ the slowest',
    hidden > 0 && 'where tasks overlap, the longest is drawn',
  ]
    .filter(Boolean)
    .join(' · ')
}

export function tasksChart(run: Run, frame: Frame, kind: LaneKind, marked?: TaskPlace): Chart {
  if (taskIndex(run).tasks.length === 0) return absent(run, 'Tasks', 'this run recorded none')
  const span = timeSpan(run, frame, passEndMs)
  const lanes = lanesOf(frame.runs, kind, (other) => timeSpan(other, frame, passEndMs))
  const { bars, hidden } = barsOf(run, lanes, span, frame.plotPx)
  const step = roundStep(lanes.count, 10)
  const middles = Array.from({ length: Math.ceil(lanes.count / step) }, (_, index) => index * step + 0.5)
  const laneAxis = valueAxis([0, lanes.count], frame.theme, (middle) => lanes.label(Math.floor(middle)))
  const hasStages = frame.runs.some(({ stages }) => stages.length > 1)
  const top = hasStages ? 4 + STAGE_LABEL_PX : 10

  return {
    caption: captionOf(run, hidden),
    probe: taskProbe(run, bars, lanes, span, top),
    readout(place) {
      const ms = valueAt(span, place)
      return `${formatMs(ms)}: ${formatCount(runningAt(run, ms).count)} running`
    },
    option: {
      grid: { ...PLOT_INSET, top, bottom: 24, outerBoundsMode: 'none' },
      xAxis: timeAxis(span, frame.theme),
      yAxis: {
        ...laneAxis,
        inverse: true,
        // Long numbers need the room.
        name: kind === 'partition' && lanes.label(Math.floor(middles.at(-1)!)).length > 4 ? '' : kind,
        nameLocation: 'middle',
        nameGap: 38,
        splitLine: { show: false },
        axisLabel: { ...laneAxis.axisLabel, customValues: middles },
      },
      series: [
        ...phaseSeries(run, bars, lanes, span, hidden > 0, frame),
        ...(hidden > 0 ? slowestMark(run, lanes, span, frame.theme) : []),
        ...(hasStages ? [stageBands(run, span, frame.theme, frame.plotPx)] : []),
        ...(marked ? taskMark(run, marked, lanes, frame.theme) : []),
      ],
    },
  }
}

export function tasksLegend(runs: Run[], theme: Theme, kind: LaneKind): LegendEntry[] {
  const has = (what: keyof TaskIndex['has']): boolean => runs.some((run) => taskIndex(run).has[what])
  const isOnSpark = runs.every(({ spark }) => spark)
  const hasSetups = !isOnSpark || has('setup')
  const entries: (LegendEntry | false)[] = [
    kind === 'partition' && { label: 'wait', colour: theme.wait, mark: 'line' },
    hasSetups && { label: 'setup', colour: theme.setup, mark: 'block' },
    has('firstUse') && { label: 'first use', colour: theme.firstUse, mark: 'block' },
    { label: 'compute', mark: 'block' },
    hasSetups && { label: 'teardown', colour: theme.teardown, mark: 'block' },
    has('shuffle') && { label: 'shuffle', colour: theme.shuffle, mark: 'block' },
    (runs.some(({ spark }) => spark) || has('unsplit')) && {
      label: isOnSpark || !has('unsplit') ? 'launch' : 'not split',
      mark: 'pale',
    },
    has('failed') && { label: 'failed', colour: theme.text, mark: 'outline' },
  ]
  return entries.filter((entry) => entry !== false)
}
