// Small logs, written as Spark writes them.
const START = 1_700_000_000_000

export function taskEnd(stage: number, id: number, runMs: number, reason = 'Success', records = 10) {
  return {
    Event: 'SparkListenerTaskEnd',
    'Stage ID': stage,
    'Stage Attempt ID': 0,
    'Task End Reason': { Reason: reason },
    'Task Info': {
      'Task ID': id,
      Index: id % 100,
      Attempt: 0,
      'Launch Time': START,
      'Executor ID': '1',
      'Finish Time': START + runMs,
      Accumulables: [{ Name: ']},"Task ' }],
    },
    'Task Metrics': { 'Executor Run Time': runMs, 'Input Metrics': { 'Records Read': records } },
  }
}

export function stage(id: number, operators: string[], runMs: number[], more = {}) {
  const rdds = operators
    .map((name, i) => ({ 'RDD ID': i, Scope: JSON.stringify({ id: String(i), name }) }))
    .reverse()
  const info = {
    'Stage ID': id,
    'Stage Attempt ID': 0,
    'Stage Name': 'count at job.py:1',
    'RDD Info': rdds,
    'Submission Time': START,
  }
  return [
    { Event: 'SparkListenerStageSubmitted', 'Stage Info': info },
    ...runMs.map((ms, i) => taskEnd(id, 100 * id + i, ms)),
    {
      Event: 'SparkListenerStageCompleted',
      'Stage Info': { ...info, 'Completion Time': START + Math.max(...runMs), ...more },
    },
  ]
}

export const END = { Event: 'SparkListenerApplicationEnd' }

export const lines = (events: object[]): string =>
  events.map((event) => `${JSON.stringify(event)}\n`).join('')
