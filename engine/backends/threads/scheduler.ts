import type { Outline, PassEvent, PassSpec, StageOrder, ToWorker } from './protocol.ts'
import { now, roundMs } from './shared-state.ts'
import type { WorkerSet } from './worker-set.ts'

/** Spark's `spark.rdd.limit.scaleUpFactor`. */
const TAKE_GROWTH = 4

/** How many more partitions `take` tries: Spark's guess from what the first ones gave. */
function partitionsToTry(scanned: number, found: number, missing: number): number {
  if (scanned === 0) return 1
  const guess = found === 0 ? Infinity : Math.ceil((1.5 * missing * scanned) / found)
  return Math.min(guess, scanned * TAKE_GROWTH)
}

/** Runs one pass: the stages in order, each as a queue of one task for each partition. */
export class Scheduler {
  /** Unset until the workers have built their plans, which is outside the timed span. */
  passStart: number | undefined
  readonly workers: WorkerSet
  private end = 0
  private stagesRun = 0
  private readonly emit: (event: PassEvent) => void

  constructor(workers: WorkerSet, emit: (event: PassEvent) => void) {
    this.workers = workers
    this.emit = emit
  }

  /** Gives the pass's wall time, or nothing if it failed. */
  async run(pass: PassSpec): Promise<number | undefined> {
    const { workers } = this
    const answers = await workers.ask({ type: 'plan', pass })
    const outlines = answers.map(({ outline }) => outline)
    const [outline] = outlines
    if (workers.failed || !outline) return undefined
    if (outlines.some((other) => JSON.stringify(other) !== JSON.stringify(outline))) {
      const message =
        'its workers built different pipelines. A variant must not choose its operators at random.'
      return void workers.fail({ kind: 'job', message })
    }
    this.emit({
      type: 'plan',
      plan: outline.plan,
      stages: outline.stages.length,
      stacks: answers[0].stacks ?? [],
    })
    const passStart = (this.end = this.passStart = now())
    let results: unknown[][] | undefined
    for (const [index, { purpose, partitions }] of outline.stages.entries()) {
      const takes = purpose === 'result' ? outline.takes : undefined
      results = await (takes === undefined
        ? this.runStage(outline, { index, range: [0, partitions], earlier: results })
        : this.take(outline, index, takes, results))
    }
    if (outline.merges) await this.timed({ type: 'merge', given: results?.flat() ?? [], passStart })
    await workers.ask({ type: 'end', passStart })
    return workers.failed ? undefined : Math.max(0.0001, roundMs(this.end - passStart))
  }

  private async take(
    outline: Outline,
    index: number,
    records: number,
    earlier?: unknown[][],
  ): Promise<unknown[][]> {
    const { partitions } = outline.stages[index]
    const rounds: unknown[][] = []
    for (let scanned = 0, found = 0; found < records && scanned < partitions && !this.workers.failed;) {
      const wanted = records - found
      const end = Math.min(partitions, scanned + partitionsToTry(scanned, found, wanted))
      const given = (await this.runStage(outline, { index, range: [scanned, end], wanted, earlier })).flat()
      rounds.push(given)
      found += given.length
      scanned = end
      earlier = undefined
    }
    return rounds
  }

  /** Gives what its tasks kept, by partition. */
  private async runStage(
    outline: Outline,
    order: Omit<StageOrder, 'stage' | 'passStart' | 'stageStart'>,
  ): Promise<unknown[][]> {
    const { workers, passStart = 0 } = this
    if (workers.failed) return []
    const { name, purpose } = outline.stages[order.index]
    const stage = this.stagesRun++
    this.emit({
      type: 'stage',
      stage: { id: stage, attempt: 0, name, purpose },
      tasks: order.range[1] - order.range[0],
    })
    workers.shared.openQueue()
    const answers = await this.timed({ type: 'stage', ...order, stage, passStart, stageStart: now() })
    return answers
      .flatMap(({ results = [] }) => results)
      .sort(([a], [b]) => a - b)
      .map(([, given]) => given)
  }

  private async timed(message: ToWorker): ReturnType<WorkerSet['ask']> {
    const answers = await this.workers.ask(message)
    this.end = Math.max(this.end, ...answers.map(({ at }) => at))
    return answers
  }
}
