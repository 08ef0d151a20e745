// Everything that is known of one task, in groups. What it lacks is left out.
import { formatMetric, METRICS } from '../../../engine/analysis/stage-figures.ts'
import type { Task } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'
import type { StagedTask } from '../charts/task-index.ts'

export interface FigureGroup {
  title: string
  rows: [label: string, value: string][]
}

type Row = [label: string, value: string | false | undefined]

const shown =
  (format: (value: number) => string) =>
  (value: number | undefined): string | undefined =>
    value === undefined ? undefined : format(value)
const [ms, bytes, count] = [formatMs, formatBytes, formatCount].map(shown)

/** Those that a task on threads has too, and which have rows of their own. */
const COMMON_METRICS = ['runMs', 'durationMs', 'gcMs', 'spilledBytes']

function sparkRows(task: Task, wanted: (name: string, unit: string) => boolean): Row[] {
  return Object.entries(METRICS)
    .filter(([name, { unit }]) => !COMMON_METRICS.includes(name) && wanted(name, unit))
    .map(([name, { label, read }]) => [label, shown((value) => formatMetric(name, value))(read(task))])
}

const isMemory = (name: string): boolean => name === 'memorySpilledBytes' || name === 'peakExecutionBytes'

export function taskFigures({ task, stage }: StagedTask): FigureGroup[] {
  const { spark, shuffle, held, hotKey } = task
  // Compute is what the other phases leave, so it is an estimate whenever they are.
  const phase = (value: number | undefined): string | undefined =>
    value === undefined ? undefined : formatMs(value) + (task.setupSampled ? ' (estimate)' : '')
  const moved = (records: number, size: number): string =>
    `${countOf(records, 'record')}, ${formatBytes(size)}`
  const groups: Record<string, Row[]> = {
    Task: [
      ['Status', task.status],
      ['Reason', spark?.reason],
      ['Worker', task.worker],
      ['Stage', stage.name],
      ['Stage attempt', stage.attempt > 0 && count(stage.attempt)],
      ['Task ID', spark && String(spark.id)],
      ['Index in stage', count(spark?.index)],
      ['Attempt', spark && `${spark.attempt}${spark.speculative ? ', speculative' : ''}`],
      ['Output', spark?.resubmitted && 'lost with its executor'],
      ['Waited', ms(task.waitMs)],
      ['Started at', ms(task.startMs)],
      [task.status === 'running' ? 'Last seen at' : 'Ended at', ms(task.endMs)],
    ],
    Time: [
      ['Run time', spark?.unmeasured ? 'not logged' : ms(task.runMs)],
      ['Setup', phase(task.setupMs)],
      ['Compute', phase(task.computeMs)],
      ['Of that, first use', phase(task.firstUseMs)],
      ['Teardown', phase(task.teardownMs)],
      ['Shuffle', ms(task.shuffleMs)],
      ['Of all that, GC', ms(task.gcMs)],
      ['GC, mean of passes', ms(task.meanGcMs)],
      ['Inside Python', ms(task.pythonMs)],
      ["Spark's fixed cost", ms(task.fixedMs)],
      ['Least work in a pass', ms(task.leastWorkMs)],
    ],
    'Time in Spark': sparkRows(task, (_, unit) => unit === 'ms'),
    Data: [
      ['Records in', count(task.records?.in)],
      ['Records out', count(task.records?.out)],
      ['Setups', count(task.setups)],
      ['Teardowns', count(task.teardowns)],
      [
        'Shuffle read',
        spark?.shuffleReadBytes === undefined && shuffle && moved(shuffle.readRecords, shuffle.readBytes),
      ],
      [
        'Shuffle write',
        spark?.shuffleWriteBytes === undefined && shuffle && moved(shuffle.writeRecords, shuffle.writeBytes),
      ],
      ['Hottest key', hotKey?.key],
      ['Its records', hotKey && `${hotKey.exact ? '' : 'at least '}${formatCount(hotKey.records)}`],
    ],
    'Data in Spark': sparkRows(task, (name, unit) => unit !== 'ms' && !isMemory(name)),
    Memory: [
      ['Peak live heap', bytes(task.peakLiveHeapBytes)],
      ['Peak used heap', bytes(task.peakUsedHeapBytes)],
      ['Peak Python heap', bytes(task.peakPythonHeapBytes)],
      ['Python resident', bytes(task.peakPythonResidentBytes)],
      ['Held at once', held && moved(held.records, held.bytes)],
      ['Spill, on disk', bytes(task.spilledBytes)],
      ...sparkRows(task, isMemory),
    ],
  }
  return Object.entries(groups)
    .map(([title, rows]) => ({
      title,
      rows: rows.filter((row): row is [string, string] => typeof row[1] === 'string'),
    }))
    .filter(({ rows }) => rows.length > 0)
}
