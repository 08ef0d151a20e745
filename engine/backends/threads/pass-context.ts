import type { Accumulator, Context, Job } from '../../api.ts'
import { isThenable } from './rdd/cursor.ts'
import { parallelize } from './rdd/partition-layout.ts'
import { Rdd } from './rdd/rdd.ts'
import type { Counts, VariantSpec } from './protocol.ts'
import type { RunningTask } from './running-task.ts'

function outsideTask(name: string): never {
  throw new Error(
    `ctx.${name} works only while a task runs. Use it inside the function given to map or mapPartitions: on Spark, code outside them runs on the driver.`,
  )
}

/** The `ctx` that a variant receives. Its functions are fields, so that a job can take them out of it. */
export class PassContext implements Context {
  task: RunningTask | undefined
  readonly prepared: unknown
  readonly batchSize: number
  readonly accumulators: Counts['accumulators'] = []
  readonly broadcasts: unknown[] = []
  private workerResource: { value: unknown } | undefined
  private readonly partitions: number

  constructor(job: Job, { prepared, batchSize, partitions }: VariantSpec) {
    // A copy, so that what one pass does to it does not reach the next.
    this.prepared = structuredClone(prepared)
    this.batchSize = batchSize
    this.partitions = partitions
    if (!job.setup) this.setup = this.teardown = () => undefined
  }

  setup = (): unknown => (this.task ?? outsideTask('setup')).setups.setup()

  teardown = (resource: unknown): void | Promise<void> =>
    (this.task ?? outsideTask('teardown')).setups.teardown(resource)

  shared = (): unknown => (this.workerResource ?? this.openShared()).value

  private openShared(): { value: unknown } {
    const held = (this.workerResource = { value: this.setup() })
    if (isThenable(held.value)) held.value = held.value.then((resource) => (held.value = resource))
    return held
  }

  get hasShared(): boolean {
    return this.workerResource !== undefined
  }

  /** For the end of the worker's last task in a stage. */
  closeShared(): unknown {
    const held = this.workerResource
    this.workerResource = undefined
    return held && !isThenable(held.value) && this.teardown(held.value)
  }

  parallelize = <T>(values: Iterable<T>, numSlices = this.partitions): Rdd<T> =>
    new Rdd(parallelize(values, numSlices))

  broadcast = <T>(value: T): { readonly value: T } => {
    this.broadcasts.push(value)
    return Object.freeze({ value })
  }

  accumulator = (initial = 0, name = `accumulator ${this.accumulators.length}`): Accumulator => {
    if (this.task)
      throw new Error('Make an accumulator in the variant, before its operators, and not inside a task.')
    if (typeof initial !== 'number')
      throw new TypeError('ctx.accumulator takes (initial, name), and sums numbers.')
    const total = { name: String(name), initial, added: 0 }
    this.accumulators.push(total)
    return {
      add: (amount) => {
        if (!Number.isFinite(amount)) throw new TypeError(`${total.name} can only add finite numbers.`)
        // Every worker runs the variant's own code, which Spark would run once, on the driver.
        if (this.task) total.added += amount
        else total.initial += amount
      },
      get value(): never {
        throw new Error(
          "As on Spark, a task cannot read an accumulator. Its total is shown with the run's result.",
        )
      },
    } as Accumulator
  }

  onTaskCompletion = (hook: () => unknown): void =>
    (this.task ?? outsideTask('onTaskCompletion')).onCompletion(hook)

  get partitionIndex(): number {
    return (this.task ?? outsideTask('partitionIndex')).partition
  }
}
