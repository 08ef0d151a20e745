// What a worker, a pass and a stage each hold for the tasks within them.
import type { Job } from '../../api.ts'
import type { ReaderPool } from './dataset-cursor.ts'
import type { ReadingLines } from './job/syntax.ts'
import type { HeapProbe } from './probes/heap-probe.ts'
import type { ResourceLedger } from './probes/resource-ledger.ts'
import type { StepCounter } from './probes/step-counter.ts'
import type { PassEvent, PassSpec, StageOrder, VariantSpec } from './protocol.ts'
import type { RddNode } from './rdd/node.ts'
import type { StagedPlan } from './rdd/plan.ts'
import type { SharedState } from './shared-state.ts'

export interface WorkerScope {
  job: Job
  lines: ReadingLines
  spec: VariantSpec
  worker: number
  shared: SharedState
  readers: ReaderPool
  /** The job's setup and teardown. */
  open: (prepared: unknown) => unknown
  close: (resource: unknown) => unknown
  emit(event: PassEvent): void
}

export interface PassScope extends WorkerScope {
  /** This pass's copy of what `beforeAll` returned. */
  prepared: unknown
  ledger: ResourceLedger | undefined
  pass: PassSpec
  plan: StagedPlan
  heap: HeapProbe | undefined
  steps: StepCounter | undefined
}

/** What all of a worker's tasks in one stage have in common. */
export interface StageScope extends PassScope, Pick<StageOrder, 'index' | 'passStart' | 'stageStart'> {
  node: RddNode
  /** What the tasks give is the variant's output. Otherwise it goes to the driver. */
  givesOutput: boolean
}
