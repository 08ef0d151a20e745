import type { PassEvent, PassSpec } from './protocol.ts'
import { now, roundMs } from './shared-state.ts'
import type { WorkerSet } from './worker-set.ts'

/** Runs one pass: the stages in order, each as a queue of one task for each partition. */
export class Scheduler {
  /** Unset until the workers have built their plans, which is outside the timed span. */
  passStart: number | undefined
  readonly workers: WorkerSet
  private readonly emit: (event: PassEvent) => void

  constructor(workers: WorkerSet, emit: (event: PassEvent) => void) {
    this.workers = workers
    this.emit = emit
  }

  /** Gives the pass's wall time, or nothing if it failed. */
  async run(pass: PassSpec): Promise<number | undefined> {
    const { workers } = this
    const outline = (await workers.ask({ type: 'plan', pass }))[0]?.outline ?? []
    if (workers.failed) return undefined
    const passStart = (this.passStart = now())
    let end = passStart
    for (const [index, { name, partitions }] of outline.entries()) {
      if (workers.failed) break
      this.emit({ type: 'stage', stage: index, name, tasks: partitions, stages: outline.length })
      workers.shared.openQueue()
      const answers = await workers.ask({ type: 'stage', stage: index, index, passStart, stageStart: now() })
      end = Math.max(end, ...answers.map(({ at }) => at))
    }
    await workers.ask({ type: 'end' })
    return workers.failed ? undefined : roundMs(end - passStart)
  }
}
