import { serialize } from 'node:v8'
import { deriveVariant } from './job/derived-variants.ts'
import { type DerivedName, noData } from '../../measuring/variant-names.ts'
import { Action, type Ending, notAValue, takeActionsMade } from './rdd/actions.ts'
import { kindOf } from '../../model/errors.ts'
import type { RddNode } from './rdd/node.ts'
import { datasetNode } from './rdd/partition-layout.ts'
import { StagedPlan } from './rdd/plan.ts'
import { Rdd } from './rdd/rdd.ts'
import { PassContext } from './pass-context.ts'
import { GcProbe } from './probes/gc-probe.ts'
import type { ConnectionListener, Opening } from './probes/connections.ts'
import { countSharedBuffers } from './probes/memory.ts'
import { ResourceLedger } from './probes/resource-ledger.ts'
import { noteSpentIterators } from './probes/spent-iterators.ts'
import { HeapProbe } from './probes/heap-probe.ts'
import { StepCounter } from './probes/step-counter.ts'
import type { Answer, Outline, PassSpec, StageOrder } from './protocol.ts'
import { RunningTask } from './running-task.ts'
import type { PassScope, StageScope, WorkerScope } from './scopes.ts'

let gcProbe: GcProbe | undefined

function endingOf(returned: unknown): Ending {
  const actions = takeActionsMade()
  if (returned instanceof Rdd)
    return actions.length === 0 ? { node: Rdd.nodeOf(returned, 'A variant') } : notAValue()
  if (actions.length === 1 && (returned === undefined || returned instanceof Action)) return actions[0]
  if (actions.length > 0) notAValue()
  throw new TypeError(
    `A variant must return an RDD or one final action, but this one returned ${kindOf(returned)}.`,
  )
}

/** 0 for what cannot be serialised, which the heap's own growth then has to show. */
function serialisedBytes(values: unknown[]): number {
  try {
    return values.length > 0 ? serialize(values).length : 0
  } catch {
    return 0
  }
}

/** One worker's part in one pass. The plan is built anew for each, so no state of a variant carries over. */
export class WorkerPass implements ConnectionListener {
  readonly outline: Outline
  readonly stacks: string[] | undefined
  private readonly gc: GcProbe | undefined
  private readonly scope: PassScope
  private readonly ending: Ending
  private readonly context: PassContext

  static async plan(scope: WorkerScope, pass: PassSpec): Promise<WorkerPass> {
    const { job, spec, worker, emit } = scope
    const context = new PassContext(job, spec)
    const inspecting = pass.kind === 'inspection'
    // DuckDB's memory is its own, and no heap reading would see it.
    const followsHeap = !spec.builtin && (inspecting || (pass.kind !== 'timed' && spec.heapLimitBytes))
    if (inspecting && spec.own) noteSpentIterators()
    if (followsHeap) countSharedBuffers()
    // The reader's index grows with the dataset, and is no part of what the job holds.
    if (followsHeap) scope.readers.giveBack(scope.readers.take())
    const heap = followsHeap
      ? new HeapProbe(spec.heapLimitBytes, (reading) => emit({ type: 'heap', worker, reading }))
      : undefined
    const input = datasetNode(spec.partitions)
    const variant =
      spec.own && job.variants
        ? job.variants[spec.variant]
        : deriveVariant(spec.variant as Exclude<DerivedName, 'builtin'>, job)
    const ending = spec.builtin
      ? { node: await (await import('./sql-node.ts')).sqlNode(job.sql ?? '', spec, pass.kind !== 'timed') }
      : endingOf(await variant(new Rdd(input), context))
    const plan = new StagedPlan(ending.node)
    if (!spec.hasData && plan.has(input)) throw new Error(noData(spec.jobName))
    if (spec.own) heap?.planned(serialisedBytes(context.broadcasts))
    const steps = inspecting ? new StepCounter() : undefined
    const ledger = inspecting
      ? new ResourceLedger({
          teardown: job.teardown,
          hasOwnSites: spec.own,
          tallies: () => context.task?.sites,
          usedAfterClose: (stack) =>
            emit({
              type: 'misuse',
              misuse: { kind: 'used-after-close', partition: context.task?.partition ?? 0, stack },
            }),
        })
      : undefined
    const resources = { prepared: context.prepared, ...ledger?.watching(scope.open, scope.close) }
    return new WorkerPass({ ...scope, ...resources, ledger, pass, plan, heap, steps }, ending, context)
  }

  opened(opening: Opening): void {
    if (!this.context.hasShared) this.context.task?.setups.connected(opening)
    this.scope.ledger?.opened(opening)
  }

  closed(connection: object): void {
    this.context.task?.setups.disconnected(connection)
    this.scope.ledger?.closed(connection)
  }

  private constructor(scope: PassScope, ending: Ending, context: PassContext) {
    this.scope = scope
    this.ending = ending
    this.context = context
    if (scope.steps) this.stacks = scope.plan.nodes.map(({ site }) => site.stack ?? '')
    if (scope.pass.kind === 'timed' && !scope.spec.builtin) this.gc = gcProbe ??= new GcProbe()
    this.outline = {
      plan: scope.plan.outline,
      stages: scope.plan.stages.map(({ purpose, node }) => ({
        name: node.operator,
        purpose,
        partitions: node.partitions,
      })),
      merges: ending.merge !== undefined,
      takes: ending.limit?.records,
    }
  }

  async runStage(order: StageOrder): Promise<Answer['results']> {
    const { stage, index, range, wanted, earlier, passStart, stageStart } = order
    const { shared, worker, plan, emit } = this.scope
    const { context, ending } = this
    const { node, purpose } = plan.stages[index]
    if (earlier) plan.stages[index - 1].results = earlier
    if (ending.limit && wanted !== undefined) ending.limit.wanted = wanted
    const givesOutput = purpose === 'result' && !ending.merge
    const scope: StageScope = { ...this.scope, node, givesOutput, index, passStart, stageStart }
    const results: Answer['results'] = []
    let partition = range[0] + worker
    const more = (): boolean => partition < range[1] && !shared.aborted
    // A task claims the next as it ends, so the last one knows that it is, and closes the worker's resource.
    const claimNext = (): unknown => {
      partition = range[0] + shared.claimTask()
      return more() || context.closeShared()
    }
    while (more()) {
      context.task = new RunningTask(scope, partition)
      context.task.onCompletion(claimNext)
      const { task, trace, kept, failure } = await context.task.run()
      this.scope.ledger?.endTask(context.task.sites?.finish(`${stage} ${task.partition}`, task.runMs) ?? [])
      context.task = undefined
      emit({ type: 'task', stage, task, trace })
      if (failure) emit({ type: 'failure', failure })
      if (kept) results.push([task.partition, kept])
    }
    return results
  }

  /** The driver's part of an action. */
  async merge({ given, passStart }: { given: unknown[]; passStart: number }): Promise<void> {
    const { plan, emit } = this.scope
    const { node: last, merge } = this.ending
    if (!merge) return
    const node: RddNode = { ...last, compute: (_, task) => merge(given, task) }
    const index = plan.stages.length - 1
    const scope: StageScope = {
      ...this.scope,
      node,
      givesOutput: true,
      index,
      passStart,
      stageStart: passStart,
    }
    const { task, trace, failure } = await new RunningTask(scope, 0).run()
    emit({ type: 'merged', records: task.records?.out ?? 0, trace })
    if (failure) emit({ type: 'failure', failure: { ...failure, partition: undefined } })
  }

  async end(passStart: number): Promise<void> {
    const { heap, steps, ledger, worker, emit } = this.scope
    const pauses = (await this.gc?.take())?.map(({ at, ms }) => ({ atMs: at - passStart, ms }))
    if (pauses) emit({ type: 'pauses', worker, pauses })
    heap?.endPass()
    const { calls = new Map(), edges = [] } = steps?.finish() ?? {}
    emit({
      type: 'counts',
      counts: { accumulators: this.context.accumulators, calls, edges, sites: ledger?.finish() ?? [] },
    })
  }
}
