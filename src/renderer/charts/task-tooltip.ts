import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import type { StagedTask } from './task-index.ts'
import type { TooltipRow } from './tooltip.ts'

/** A tooltip does not wrap. */
const MAX_KEY_CHARACTERS = 40

export function describeTask({ task, stage }: StagedTask): { title: string; rows: TooltipRow[] } {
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
  if (task.firstUseMs) rows.push(['Of compute, first use', formatMs(task.firstUseMs)])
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
    const { in: read, out } = task.records
    rows.push(['Records', `${formatCount(read)} in${out === undefined ? '' : `, ${formatCount(out)} out`}`])
  }
  for (const side of ['read', 'write'] as const) {
    if (!task.shuffle?.[`${side}Records`]) continue
    const records = countOf(task.shuffle[`${side}Records`], 'record')
    rows.push([`Shuffle ${side}`, `${records}, ${formatBytes(task.shuffle[`${side}Bytes`])}`])
  }
  if (task.spilledBytes) rows.push(['Spilled to disk', formatBytes(task.spilledBytes)])
  if (task.hotKey) {
    const { key, records, exact } = task.hotKey
    const shown = key.length > MAX_KEY_CHARACTERS ? `${key.slice(0, MAX_KEY_CHARACTERS)}…` : key
    rows.push(['Hottest key', `${shown}: ${exact ? '' : 'at least '}${countOf(records, 'record')}`])
  }
  const name = stage.name ? ` (${stage.name})` : ''
  return { title: `Partition ${formatCount(task.partition)} · stage ${stage.id}${name}`, rows }
}
