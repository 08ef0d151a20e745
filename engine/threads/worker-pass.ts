import type { Context, Job } from '../jobs/api.ts'
import { deriveVariant } from '../jobs/derived-variants.ts'
import type { DerivedName } from '../jobs/variant-names.ts'
import { datasetNode, type RddNode } from '../rdd/node.ts'
import { Rdd } from '../rdd/rdd.ts'
import type { ReaderPool } from './dataset-cursor.ts'
import { HeapProbe } from './probes/heap-probe.ts'
import type { PassEvent, PassSpec, StageOutline, ToWorker, VariantSpec } from './protocol.ts'
import { RunningTask, type StageScope } from './running-task.ts'
import { type SharedState, Slot } from './shared-state.ts'

export interface WorkerScope {
  job: Job
  spec: VariantSpec
  worker: number
  shared: SharedState
  readers: ReaderPool
  /** The job's setup and teardown. Made once, so that V8 sees the same functions in every pass. */
  open: () => unknown
  close: (resource: unknown) => unknown
  emit(event: PassEvent): void
}

/** The `ctx` that a variant receives. */
class PassContext implements Context {
  task: RunningTask | undefined
  readonly prepared: unknown

  constructor(job: Job, prepared: unknown) {
    this.prepared = prepared
    if (job.setup) return
    this.setup = this.teardown = () => undefined
  }

  // Fields, so that a job can take them out of `ctx`.
  setup = (): unknown => (this.task ?? outsideTask('setup')).setups.setup()
  teardown = (resource: unknown): void | Promise<void> =>
    (this.task ?? outsideTask('teardown')).setups.teardown(resource)
  onTaskCompletion = (hook: () => unknown): void =>
    (this.task ?? outsideTask('onTaskCompletion')).onCompletion(hook)

  get partitionIndex(): number {
    return (this.task ?? outsideTask('partitionIndex')).partition
  }
}

function outsideTask(name: string): never {
  throw new Error(
    `ctx.${name} works only while a task runs. Use it inside the function given to map or mapPartitions: on Spark, code outside them runs on the driver.`,
  )
}

/** One worker's part in one pass. The plan is built anew for each, so no state of a variant carries over. */
export class WorkerPass {
  private readonly scope: WorkerScope
  private readonly pass: PassSpec
  private readonly context: PassContext
  private heap: HeapProbe | undefined
  private nodes: RddNode[] = []
  private derived = false

  constructor(scope: WorkerScope, pass: PassSpec) {
    this.scope = scope
    this.pass = pass
    this.context = new PassContext(scope.job, scope.spec.prepared)
  }

  async plan(): Promise<StageOutline[]> {
    const { job, spec, shared, worker, emit } = this.scope
    const own =
      job.variants && Object.hasOwn(job.variants, spec.variant) ? job.variants[spec.variant] : undefined
    const variant = own ?? deriveVariant(spec.variant as DerivedName, job)
    this.derived = !own
    const result = await variant(new Rdd(datasetNode(spec.partitions)), this.context)
    if (!(result instanceof Rdd))
      throw new TypeError('A variant must return an RDD, as in (rdd) => rdd.map(…).')
    this.nodes = [Rdd.nodeOf(result)]
    shared.counters[worker][Slot.earlierOut] = 0
    if (this.pass.kind === 'inspection' || (this.pass.kind === 'output' && spec.heapLimitBytes)) {
      this.heap = new HeapProbe(spec.heapLimitBytes, (reading) => emit({ type: 'heap', worker, reading }))
    }
    return this.nodes.map(({ operator, partitions }) => ({ name: operator, partitions }))
  }

  async runStage({ stage, index, passStart, stageStart }: ToWorker & { type: 'stage' }): Promise<void> {
    const { shared, worker, emit } = this.scope
    const { pass, heap, context } = this
    const node = this.nodes[index]
    const scope: StageScope = {
      ...this.scope,
      pass,
      heap,
      node,
      oneToOne: this.derived,
      passStart,
      stageStart,
    }
    for (
      let partition = worker;
      partition < node.partitions && !shared.aborted;
      partition = shared.claimTask()
    ) {
      context.task = new RunningTask(scope, partition)
      const { task, trace, failure } = await context.task.run()
      context.task = undefined
      emit({ type: 'task', stage, task, trace })
      if (failure) emit({ type: 'failure', failure })
    }
  }

  end(): void {
    this.heap?.endPass()
  }
}
