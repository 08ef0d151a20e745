// Chrome's Trace Event Format, which Perfetto opens: a process for each run, and a thread for each core of a worker.
import { stageName } from '../../../engine/analysis/stage-figures.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { TASK_FIELDS } from './task-fields.ts'

const microseconds = (ms: number): number => Math.round(ms * 1000)

function eventsOf({ variant, stages }: Run, pid: number): object[] {
  const events: object[] = [
    { ph: 'M', name: 'process_name', pid, args: { name: variant } },
    { ph: 'M', name: 'process_sort_index', pid, args: { sort_index: pid } },
  ]
  const lanes = new Map<string, { tid: number; freeAt: number }[]>()
  let threads = 0
  const placed = stages.flatMap((stage) => stage.tasks.map((task) => ({ stage, task })))
  for (const { stage, task } of placed.sort((a, b) => a.task.startMs - b.task.startMs)) {
    const [ts, end] = [task.startMs, task.endMs].map(microseconds)
    const own = lanes.get(task.worker) ?? []
    lanes.set(task.worker, own)
    // Slices on one thread must not overlap, and an executor runs several tasks at once.
    let lane = own.find(({ freeAt }) => freeAt <= ts)
    if (!lane) {
      own.push((lane = { tid: pid * 1e6 + ++threads, freeAt: 0 }))
      const name = `worker ${task.worker}${own.length > 1 ? ` (${own.length})` : ''}`
      events.push({ ph: 'M', name: 'thread_name', pid, tid: lane.tid, args: { name } })
    }
    lane.freeAt = end
    const args = Object.fromEntries(Object.entries(TASK_FIELDS).map(([name, read]) => [name, read(task)]))
    const name = `stage ${stageName(stage)}, partition ${task.partition}`
    events.push({ ph: 'X', cat: 'task', name, pid, tid: lane.tid, ts, dur: end - ts, args })
  }
  return events
}

export function toTrace({ runs, summary }: Comparison): string {
  const traceEvents = runs.flatMap((run, index) => eventsOf(run, index + 1))
  return `${JSON.stringify({ traceEvents, displayTimeUnit: 'ms', otherData: { summary } })}\n`
}
