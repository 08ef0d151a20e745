import { join } from 'node:path'
import { MB } from '../../model/units.ts'
import { type Cursor, END } from './rdd/cursor.ts'
import { type RddNode, sliceStart } from './rdd/node.ts'
import type { Block, BlockUse, BlockWriter, PartitionWatch, Source, TaskScope } from './rdd/task-scope.ts'
import { BlockSource } from './blocks/block-source.ts'
import { BlockTraffic } from './blocks/block-traffic.ts'
import { FileBlockWriter } from './blocks/block-writer.ts'
import { arrayReader, DatasetCursor } from './dataset-cursor.ts'
import { keyReader } from './partitioning/key-column.ts'
import { TaskEvidence } from './probes/task-evidence.ts'
import { PartitionInput } from './probes/partition-input.ts'
import { OrderProbe } from './probes/order-probe.ts'
import { MapCursor } from './rdd/steps.ts'
import { Slot } from './shared-state.ts'
import type { StageScope } from './scopes.ts'

const DEFAULT_SPILL_BYTES = 256 * MB
/** A task can hold two tables at once, one on each side of it, and their sizes are only estimates. */
const SPILL_SHARE_OF_LIMIT = 1 / 4

let filesMade = 0

/** Shares a budget of chart points among a stage's tasks. */
export function pointsPerTask(total: number, tasks: number, most: number): number {
  return Math.max(4, Math.min(most, Math.floor(total / tasks)))
}

/** A task as its operators see it: where records come from and go to, with the pass's probes attached. */
export class TaskPlumbing implements TaskScope {
  readonly partition: number
  readonly spillBudgetBytes: number
  readonly folder: string
  readonly traffic: BlockTraffic
  readonly order: OrderProbe | undefined
  readonly evidence: TaskEvidence | undefined
  /** Of the task's partition functions, in the order that records reach them. */
  readonly inputs: PartitionInput[] = []
  readonly hooks: (() => unknown)[] = []
  source: Source | undefined
  /** Once a task has failed, closing its resources matters more than measuring. */
  probing = true
  private readonly stage: StageScope
  private readonly counters: Float64Array

  constructor(stage: StageScope, partition: number) {
    const { shared, spec, pass } = stage
    const counters = (this.counters = shared.counters[stage.worker])
    this.stage = stage
    this.partition = partition
    this.folder = pass.folder
    this.spillBudgetBytes = spec.heapLimitBytes
      ? spec.heapLimitBytes * SPILL_SHARE_OF_LIMIT
      : DEFAULT_SPILL_BYTES
    this.traffic = new BlockTraffic(pass.kind === 'inspection')
    if (pass.kind !== 'inspection') return
    this.evidence = stage.heap && new TaskEvidence(stage.heap, stage.lines, () => counters[Slot.setups])
    if (!stage.givesOutput) return
    const origins = {
      origin: () => this.origin(),
      inputEnded: () => this.source?.ended ?? false,
      arrived: () => shared.arrived(),
      arrive: () => void counters[Slot.arrived]++,
    }
    // A derived variant gives one output for each input, in order.
    this.order = new OrderProbe(origins, pointsPerTask(1200, stage.node.partitions, 1200), !spec.own)
  }

  stopIfAborted(): void {
    this.stage.shared.stopIfAborted()
  }

  idOf(node: RddNode): number {
    return this.stage.plan.idOf(node)
  }

  open(node: RddNode, partition: number, reader?: RddNode): Cursor {
    const { steps, plan, index } = this.stage
    const cursor = node.compute(partition, this)
    return (
      steps?.onEdge(
        plan.stepOf(index, node),
        reader ? plan.stepOf(index, reader) : -1,
        cursor,
        plan.followsGrouping(node),
      ) ?? cursor
    )
  }

  counted<F>(node: RddNode, f: F): F {
    const { steps, plan, index } = this.stage
    if (!steps) return f
    const noting = node.operator.includes('Partition')
      ? f
      : (this.evidence?.forEachRecord(node.operator, f) ?? f)
    return steps.onCalls(plan.stepOf(index, node), noting)
  }

  watch(node: RddNode, input: Cursor): PartitionWatch | undefined {
    const { plan, index, spec } = this.stage
    const probe = this.evidence?.watchPartition(plan.stepOf(index, node), node.operator, input)
    const watch = probe ?? (spec.own ? new PartitionInput(input) : undefined)
    if (watch && spec.own) this.inputs.push(watch)
    return watch
  }

  placedByKey(pairs: Cursor): Cursor {
    return this.evidence?.countKeys(pairs, (pair) => (pair as unknown[])[0]) ?? pairs
  }

  readDataset(partition: number): Cursor {
    const { readers, shared, spec } = this.stage
    const [start, end] = [partition, partition + 1].map(
      (at) => spec.bounds?.[at] ?? sliceStart(at, spec.dataset.rows, spec.partitions),
    )
    const cursor = new DatasetCursor(readers.take(), start, end, this.counters, shared, (done) =>
      readers.giveBack(done),
    )
    this.onCompletion(() => cursor.release())
    const rows = this.follow(cursor)
    const { dataset, keyColumn } = spec
    return keyColumn === undefined
      ? rows
      : (this.evidence?.countKeys(rows, keyReader(dataset, keyColumn)) ?? rows)
  }

  readArray(records: readonly unknown[], start: number, end: number): Cursor {
    return this.follow(new DatasetCursor(arrayReader(records), start, end, this.counters, this.stage.shared))
  }

  readBlocks(blocks: readonly Block[], use: BlockUse): Source {
    return new BlockSource(blocks, use, this.traffic, this.counters, this.stage.shared)
  }

  writeBlocks(use: BlockUse): BlockWriter {
    const path = join(this.folder, `${use}-${this.stage.worker}-${filesMade++}`)
    return new FileBlockWriter(
      path,
      use,
      Math.max(MB / 16, Math.min(MB, this.spillBudgetBytes / 64)),
      this.traffic,
    )
  }

  follow(source: Source): Cursor {
    const { order } = this
    const { heap } = this.stage
    this.source = source
    this.counters[Slot.recordsDue] += source.size
    if (!heap) return source
    order?.expect(source.size)
    let [first, ended] = [true, false]
    const pull = (): unknown => {
      heap.tick()
      const record = source.pull()
      if (typeof record !== 'symbol') order?.read(record)
      if (first || (!ended && source.ended)) heap.landmark()
      first = false
      ended = record === END
      return record
    }
    return { pull }
  }

  origin(): number {
    return this.source?.origin() ?? 0
  }

  arriving(input: Cursor): Cursor {
    const { order } = this
    return order ? new MapCursor(input, (record) => (order.gave(record), record)) : input
  }

  countRecords(read: number, given: number): void {
    this.counters[Slot.recordsIn] += read
    this.counters[Slot.recordsOut] += given
  }

  onCompletion(hook: () => unknown): void {
    this.hooks.push(hook)
  }

  landmark(): void {
    if (this.probing) this.stage.heap?.landmark()
  }
}
