import type { Task } from '../../../engine/model/run.ts'

type Value = string | number | boolean | undefined

/** A task's figures, flat and in a fixed order, for the formats that cannot nest them. */
export const TASK_FIELDS: Record<string, (task: Task) => Value> = {
  partition: (task) => task.partition,
  worker: (task) => task.worker,
  status: (task) => task.status,
  startMs: (task) => task.startMs,
  endMs: (task) => task.endMs,
  runMs: (task) => (task.spark?.unmeasured ? undefined : task.runMs),
  waitMs: (task) => task.waitMs,
  setupMs: (task) => task.setupMs,
  computeMs: (task) => task.computeMs,
  teardownMs: (task) => task.teardownMs,
  shuffleMs: (task) => task.shuffleMs,
  gcMs: (task) => task.gcMs,
  setupSampled: (task) => task.setupSampled,
  setups: (task) => task.setups,
  teardowns: (task) => task.teardowns,
  recordsIn: (task) => task.records?.in,
  recordsOut: (task) => task.records?.out,
  shuffleReadBytes: (task) => task.shuffle?.readBytes ?? task.spark?.shuffleReadBytes,
  shuffleWriteBytes: (task) => task.shuffle?.writeBytes ?? task.spark?.shuffleWriteBytes,
  spilledBytes: (task) => task.spilledBytes,
  peakLiveHeapBytes: (task) => task.peakLiveHeapBytes,
  peakPythonHeapBytes: (task) => task.peakPythonHeapBytes,
  peakPythonResidentBytes: (task) => task.peakPythonResidentBytes,
  hotKey: (task) => task.hotKey?.key,
  sparkTaskId: (task) => task.spark?.id,
  sparkAttempt: (task) => task.spark?.attempt,
  cpuMs: (task) => task.spark?.cpuMs,
  schedulerDelayMs: (task) => task.spark?.schedulerDelayMs,
}
