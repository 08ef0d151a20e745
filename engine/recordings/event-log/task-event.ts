import type { Task } from '../../model/run.ts'
import { MAX_PARTITIONS } from '../../model/limits.ts'
import type { SparkTask } from '../../model/spark.ts'
import { count, type Fields, fields, Nonsense, text } from './events.ts'

const GROUPS = ['Input Metrics', 'Output Metrics', 'Shuffle Read Metrics', 'Shuffle Write Metrics']
const KILLED = ['TaskKilled', 'TaskCommitDenied']

function added(...parts: (number | undefined)[]): number | undefined {
  return parts.every((part) => part === undefined)
    ? undefined
    : parts.reduce((sum: number, part) => sum + (part ?? 0), 0)
}

function msOf(nanoseconds: unknown): number | undefined {
  const known = count(nanoseconds)
  return known === undefined ? undefined : known / 1e6
}

/** A task that has started. Its times are still on Spark's clock. */
export function startedTask(info: Fields): Task {
  const [index, startMs] = [count(info.Index) ?? 0, count(info['Launch Time']) ?? 0]
  const partition = count(info['Partition ID']) ?? index
  if (partition > MAX_PARTITIONS) throw new Nonsense()
  const spark = {
    id: count(info['Task ID']) ?? 0,
    index,
    attempt: count(info.Attempt) ?? 0,
    speculative: info.Speculative === true || undefined,
    unmeasured: true as const,
  }
  return {
    partition,
    worker: text(info['Executor ID']) ?? String(count(info['Executor ID']) ?? ''),
    status: 'running',
    startMs,
    endMs: startMs,
    runMs: 0,
    spark,
  }
}

export function endedTask(event: Fields, reason: string | undefined): Task {
  const info = fields(event['Task Info'])
  const { partition, worker, startMs, spark: started } = startedTask(info)
  const endMs = Math.max(startMs, count(info['Finish Time']) ?? 0)
  const status = reason === 'Success' ? 'ok' : KILLED.includes(reason ?? '') ? 'killed' : 'failed'
  const { id, index, attempt, speculative } = started as SparkTask
  const why = status === 'ok' ? undefined : reason
  const metrics = fields(event['Task Metrics'])
  const runMs = count(metrics['Executor Run Time'])
  const executorHeapBytes = count(fields(event['Task Executor Metrics']).JVMHeapMemory) || undefined
  if (runMs === undefined)
    return {
      partition,
      worker,
      status,
      startMs,
      endMs,
      runMs: 0,
      spark: { id, index, attempt, speculative, reason: why, executorHeapBytes, unmeasured: true },
    }

  const [input, output, read, write] = GROUPS.map((group) => fields(metrics[group]))
  const [deserializeMs, resultSerializationMs] = [
    count(metrics['Executor Deserialize Time']),
    count(metrics['Result Serialization Time']),
  ]
  const fetchedAt = count(info['Getting Result Time'])
  const gettingResultMs = fetchedAt ? Math.max(0, endMs - fetchedAt) : 0
  // Spelt out: an object that starts with a spread grows a field at a time, and there is one for every task.
  const measured = {
    id,
    index,
    attempt,
    speculative,
    reason: why,
    schedulerDelayMs: Math.max(
      0,
      endMs - startMs - (added(runMs, deserializeMs, resultSerializationMs, gettingResultMs) ?? 0),
    ),
    deserializeMs,
    resultSerializationMs,
    gettingResultMs,
    cpuMs: msOf(metrics['Executor CPU Time']),
    fetchWaitMs: count(read['Fetch Wait Time']),
    shuffleWriteMs: msOf(write['Shuffle Write Time']),
    resultBytes: count(metrics['Result Size']),
    inputBytes: count(input['Bytes Read']),
    inputRecords: count(input['Records Read']),
    outputBytes: count(output['Bytes Written']),
    outputRecords: count(output['Records Written']),
    shuffleReadBytes: added(count(read['Remote Bytes Read']), count(read['Local Bytes Read'])),
    shuffleReadRecords: count(read['Total Records Read']),
    shuffleWriteBytes: count(write['Shuffle Bytes Written']),
    shuffleWriteRecords: count(write['Shuffle Records Written']),
    memorySpilledBytes: count(metrics['Memory Bytes Spilled']),
    executorHeapBytes,
    peakExecutionBytes: count(metrics['Peak Execution Memory']),
  }
  const shuffleMs = Math.min(runMs, added(measured.fetchWaitMs, measured.shuffleWriteMs) ?? 0)
  const [recordsIn, recordsOut] = [
    added(measured.inputRecords, measured.shuffleReadRecords),
    added(measured.outputRecords, measured.shuffleWriteRecords),
  ]
  return {
    partition,
    worker,
    status,
    startMs,
    endMs,
    runMs,
    computeMs: runMs - shuffleMs,
    shuffleMs,
    gcMs: count(metrics['JVM GC Time']),
    records:
      (recordsIn ?? recordsOut) === undefined ? undefined : { in: recordsIn ?? 0, out: recordsOut ?? 0 },
    spilledBytes: count(metrics['Disk Bytes Spilled']),
    spark: measured,
  }
}

export function reasonOf(event: Fields): string | undefined {
  return text(fields(event['Task End Reason']).Reason)
}
