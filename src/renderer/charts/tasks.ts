import type { CustomSeriesOption, CustomSeriesRenderItem } from 'echarts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import { roundStep, timeAxis, valueAxis } from './axes.ts'
import { absent, otherPass, PLOT_INSET, timeSpan, type Chart, type Frame, type LegendEntry } from './chart.ts'
import type { Theme } from './palette.ts'
import { STAGE_LABEL_PX, stageBands } from './stage-bands.ts'
import { barsOf, lanesOf, passEndMs, piecesOf } from './task-bars.ts'
import { tasksOf } from '../../../engine/analysis/run-totals.ts'
import type { Bar, LaneKind, Phase } from './task-bars.ts'
import { taskMark, type TaskPlace } from './task-mark.ts'
import { markTooltip, tooltipHtml, type TooltipRow } from './tooltip.ts'

/** So that a task a thousand times quicker than its neighbour's still shows. */
const LEAST_BAR_PX = 2
/** A tooltip does not wrap. */
const MOST_KEY_CHARACTERS = 40

function describeTask({ task, stage }: Bar): string {
  const rows: TooltipRow[] = [
    ['Worker', task.worker],
    ['Started at', formatMs(task.startMs)],
    [
      task.status === 'ok' ? 'Ran for' : `Ran for (${task.spark?.reason ?? task.status})`,
      formatMs(task.spark?.unmeasured ? task.endMs - task.startMs : task.runMs),
    ],
  ]
  for (const phase of ['wait', 'setup', 'compute', 'teardown', 'shuffle'] as const) {
    const ms = task[`${phase}Ms`]
    if (ms === undefined || (phase === 'shuffle' && ms === 0)) continue
    // Compute is what the other phases leave, so it is an estimate whenever they are.
    const estimated = task.setupSampled && phase !== 'wait' && phase !== 'shuffle'
    rows.push([phase[0].toUpperCase() + phase.slice(1), formatMs(ms) + (estimated ? ' (estimate)' : '')])
  }
  if (task.spark) {
    const { id, attempt, speculative, schedulerDelayMs, deserializeMs = 0 } = task.spark
    rows.push(['Task', `${id}, attempt ${attempt}${speculative ? ', speculative' : ''}`])
    if (schedulerDelayMs !== undefined)
      rows.push(['Before it ran', formatMs(schedulerDelayMs + deserializeMs)])
  }
  if (task.gcMs !== undefined) rows.push(['Of all that, GC', formatMs(task.gcMs)])
  if (task.setups !== undefined) rows.push(['Setups', formatCount(task.setups)])
  const pythonBytes = task.peakPythonHeapBytes ?? task.peakPythonResidentBytes
  if (pythonBytes !== undefined) rows.push(['Python memory', formatBytes(pythonBytes)])
  if (task.records) {
    rows.push(['Records', `${formatCount(task.records.in)} in, ${formatCount(task.records.out)} out`])
  }
  for (const side of ['read', 'write'] as const) {
    if (!task.shuffle?.[`${side}Records`]) continue
    const records = countOf(task.shuffle[`${side}Records`], 'record')
    rows.push([`Shuffle ${side}`, `${records}, ${formatBytes(task.shuffle[`${side}Bytes`])}`])
  }
  if (task.spilledBytes) rows.push(['Spilled to disk', formatBytes(task.spilledBytes)])
  if (task.hotKey) {
    const { key, records, exact } = task.hotKey
    const shown = key.length > MOST_KEY_CHARACTERS ? `${key.slice(0, MOST_KEY_CHARACTERS)}…` : key
    rows.push(['Hottest key', `${shown}: ${exact ? '' : 'at least '}${countOf(records, 'record')}`])
  }
  const name = stage.name ? ` (${stage.name})` : ''
  return tooltipHtml(`Partition ${formatCount(task.partition)} · stage ${stage.id}${name}`, rows)
}

function drawPiece(
  style: { fill: string; stroke?: string; lineWidth?: number },
  isWait: boolean,
): CustomSeriesRenderItem {
  return (_, api) => {
    const lane = Number(api.value(2))
    const [left, top] = api.coord([api.value(0), lane])
    const [right, bottom] = api.coord([api.value(1), lane + 1])
    const height = isWait
      ? Math.max(0.7, Math.min(2, bottom - top))
      : Math.max(1.5, Math.min(26, (bottom - top) * 0.74))
    const width = Math.max(right - left, Number(api.value(4)))
    return { type: 'rect', shape: { x: left, y: (top + bottom - height) / 2, width, height }, style }
  }
}

function barSeries(name: string, data: number[][], renderItem: CustomSeriesRenderItem): CustomSeriesOption {
  return { type: 'custom', name, data, renderItem, clip: true, progressive: 0, encode: { x: [0, 1], y: 2 } }
}

/** A data item is [from, to, lane, index of its bar, least width in pixels]. */
function phaseSeries(bars: Bar[], kind: LaneKind, { theme, colour }: Frame): CustomSeriesOption[] {
  const data: Record<Phase, number[][]> = {
    wait: [],
    unsplit: [],
    setup: [],
    compute: [],
    teardown: [],
    shuffle: [],
  }
  const failed: number[][] = []
  bars.forEach(({ task, lane }, index) => {
    const pieces = piecesOf(task)
    // Only the largest phase is widened, so a sliver has the colour of what the task mostly did.
    const [largest] = pieces
      .filter((piece) => piece.phase !== 'wait')
      .sort((a, b) => b.toMs - b.fromMs - (a.toMs - a.fromMs))
    for (const piece of pieces) {
      data[piece.phase].push([piece.fromMs, piece.toMs, lane, index, piece === largest ? LEAST_BAR_PX : 0])
    }
    if (task.status === 'failed') failed.push([task.startMs, task.endMs, lane, index, LEAST_BAR_PX])
  })
  // A task waits in the queue, not on a worker.
  if (kind === 'worker') data.wait = []

  const fills: Record<Phase, string> = { ...theme, compute: colour, unsplit: `${colour}80` }
  return [
    ...(Object.keys(data) as Phase[]).map((phase) =>
      barSeries(phase, data[phase], drawPiece({ fill: fills[phase] }, phase === 'wait')),
    ),
    barSeries(
      'failed',
      failed,
      drawPiece({ fill: 'transparent', stroke: theme.danger, lineWidth: 2 }, false),
    ),
  ]
}

function captionOf(run: Run, hidden: number): string {
  const tasks = tasksOf(run)
  const stages = run.stages.length > 1 ? ` of ${run.stages.length} stages` : ''
  return [
    `${countOf(tasks.length, 'task')}${stages} in ${formatMs(passEndMs(run))}`,
    otherPass(run),
    tasks.some((task) => task.setupSampled) && 'split estimated from a sample of setups',
    hidden > 0 && 'where tasks overlap, the longest is drawn',
  ]
    .filter(Boolean)
    .join(' · ')
}

export function tasksChart(run: Run, frame: Frame, kind: LaneKind, marked?: TaskPlace): Chart {
  if (tasksOf(run).length === 0) return absent(run, 'Tasks', 'this run recorded none')
  const span = timeSpan(run, frame, passEndMs)
  const lanes = lanesOf(frame.runs, kind)
  const { bars, hidden } = barsOf(run, lanes, span)
  const step = roundStep(lanes.count, 10)
  const middles = Array.from({ length: Math.ceil(lanes.count / step) }, (_, index) => index * step + 0.5)
  const laneAxis = valueAxis([0, lanes.count], frame.theme, (middle) => lanes.label(Math.floor(middle)))
  const hasStages = frame.runs.some(({ stages }) => stages.length > 1)

  return {
    caption: captionOf(run, hidden),
    option: {
      grid: { ...PLOT_INSET, top: hasStages ? 4 + STAGE_LABEL_PX : 6, bottom: 24, outerBoundsMode: 'none' },
      xAxis: timeAxis(span, frame.theme),
      yAxis: {
        ...laneAxis,
        inverse: true,
        name: kind,
        nameLocation: 'middle',
        nameGap: 38,
        splitLine: { show: false },
        axisLabel: { ...laneAxis.axisLabel, customValues: middles },
      },
      tooltip: markTooltip(frame.theme, (value) => describeTask(bars[value[3]])),
      series: [
        ...phaseSeries(bars, kind, frame),
        ...(hasStages ? [stageBands(run, span, frame.theme)] : []),
        ...(marked ? taskMark(run, marked, lanes, frame.theme) : []),
      ],
    },
  }
}

export function tasksLegend(runs: Run[], theme: Theme, kind: LaneKind): LegendEntry[] {
  const tasks = runs.flatMap(tasksOf)
  const isOnSpark = runs.every(({ spark }) => spark)
  const hasFailed = tasks.some((task) => task.status === 'failed')
  const entries: (LegendEntry | false)[] = [
    kind === 'partition' && { label: 'wait', colour: theme.wait, mark: 'line' },
    !isOnSpark && { label: 'setup', colour: theme.setup, mark: 'block' },
    { label: 'compute', mark: 'block' },
    !isOnSpark && { label: 'teardown', colour: theme.teardown, mark: 'block' },
    tasks.some((task) => task.shuffleMs) && { label: 'shuffle', colour: theme.shuffle, mark: 'block' },
    (isOnSpark || tasks.some((task) => task.computeMs === undefined)) && {
      label: isOnSpark ? 'launch' : 'not split',
      mark: 'pale',
    },
    hasFailed && { label: 'failed', colour: theme.danger, mark: 'outline' },
  ]
  return entries.filter((entry) => entry !== false)
}
