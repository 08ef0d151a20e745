// An application's executors: their cores, their heap, and which of them were lost.
import { sum } from '../../analysis/statistics.ts'
import { MAX_CORES } from '../../model/limits.ts'
import type { Run, Stage, WorkerHeap } from '../../model/run.ts'
import { count, type Fields, fields, text } from './events.ts'
import { lossOf } from './failure-reason.ts'

const LET_GO = /killed by (the )?driver|idle|Finished|Stage cancelled|Application (has )?finished/i

export class Executors {
  /** The most at one time. */
  cores = 0
  private readonly coresById = new Map<unknown, number>()
  private readonly losses = new Map<string, number>()

  add(event: Fields): void {
    this.coresById.set(
      event['Executor ID'],
      count(fields(event['Executor Info'])['Total Cores'], MAX_CORES) ?? 0,
    )
    this.cores = Math.max(this.cores, sum([...this.coresById.values()]))
  }

  remove(event: Fields): void {
    this.coresById.delete(event['Executor ID'])
    const words = text(event['Removed Reason'])
    if (!words || LET_GO.test(words)) return
    const reason = lossOf(words).replace('their executor', 'it')
    this.losses.set(reason, (this.losses.get(reason) ?? 0) + 1)
  }

  lost(): NonNullable<Run['spark']>['lostExecutors'] {
    const lost = [...this.losses].map(([reason, executors]) => ({ reason, executors }))
    return lost.length > 0 ? lost.sort((a, b) => b.executors - a.executors) : undefined
  }
}

/** A curve for each executor, with a point at the end of each task during which Spark polled its heap. */
export function heapOf(stages: Stage[]): WorkerHeap[] | undefined {
  const polled = stages
    .flatMap(({ tasks }) => tasks.filter(({ spark }) => spark?.executorHeapBytes))
    .sort((a, b) => a.endMs - b.endMs)
  if (polled.length === 0) return undefined
  return [...Map.groupBy(polled, ({ worker }) => worker)].map(([worker, tasks]) => ({
    worker,
    live: { atMs: [], bytes: [] },
    used: {
      atMs: tasks.map(({ endMs }) => endMs),
      bytes: tasks.map(({ spark }) => spark?.executorHeapBytes ?? 0),
    },
    collections: { atMs: [], pauseMs: [] },
  }))
}
