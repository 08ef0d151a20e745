// What the scripts in ../python are asked, and what they answer. Python's None arrives as null.
import type { Run } from '../../model/run.ts'

export interface PythonFailure {
  message: string
  /** The message is already whole. */
  known?: boolean
  place?: string | null
  partition?: number
  recordIndex?: number
  record?: string
  printed?: string
}

/** From one Python worker about one task. Times are from when it began the task. */
export interface TaskReport {
  /** Spark's id of the task. */
  task: number
  partition: number
  pid: number
  elapsedMs: number
  /** Its input was cut short, by the budget or by the heap limit. */
  stopped: boolean
  breachBytes?: number
  readsDataset?: boolean
  recordsIn: number | null
  /** Only from the task that ends the variant. */
  recordsOut?: number
  setups: number
  teardowns: number
  setupMs: number
  teardownMs: number
  setupPoints: [atMs: number, setups: number, teardowns: number][]
  sharedSetups?: number
  perRecordSetups: number
  place?: string | null
  /** Loaded libraries whose connections cannot be seen. */
  unseen?: string[]
  memory: { peakBytes: number; atMs: number[]; bytes: number[] } | null
  held?: { records: number; bytes: number }
  orderPoints?: [index: number, input: number, atMs: number][]
  traced?: boolean
  printed: string
}

export interface PassOutcome {
  wallMs: number
  /** The bytes of Spark's event log that belong to this pass. */
  log: { path: string; start: number; bytes: number }
  reports: TaskReport[]
  accumulators: { name: string; value: number }[]
  operators: string[]
  isDataFrame?: boolean
  recordsOut?: number
  fingerprint?: Run['fingerprint']
  preview?: string[]
  outputPath?: string
  interrupted?: boolean
  failure?: PythonFailure
}

export type PassKind = 'timed' | 'inspection' | 'output'

export interface ProbeCalls {
  import_job: {
    arguments: { path: string; source: string; folder: string }
    result: {
      exports: string[]
      ownVariants: string[]
      compare: string[] | null
      partitions: number | null
      heapLimitMb: number | null
      data: string | true | null
    }
  }
  start: {
    arguments: {
      local: { path: string; has_bytes: boolean } | null
      remote: { uri: string; kind: string; options: Record<string, string> } | null
      partitions: number | null
      bounds: number[] | null
    }
    result: {
      rows: number
      partitions: number
      columns: { name: string; type: string }[]
      fingerprint: string
    }
  }
  run_pass: {
    arguments: {
      variant: string
      kind: PassKind
      batch_size: number
      seconds: number | null
      heap_limit_bytes: number | null
      print_characters: number
    }
    result: PassOutcome
  }
  unmatched: {
    arguments: { variants: string[]; batch_size: number }
    result: { sides: { path: string; positions: number[] }[]; isWhole: boolean; othersInOrder: boolean }
  }
  after_all: { arguments: object; result: null }
  run_script: {
    arguments: { path: string; arguments: string[]; folder: string }
    result: { contexts: { logFolder: string; reports: TaskReport[] }[]; failure: PythonFailure | null }
  }
}

export type FromProbe =
  { result: unknown } | { error: PythonFailure } | { progress: number } | { began: true }
