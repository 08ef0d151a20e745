// What the drivers in engine/probes are asked, and what they answer. Python's None is left out of every object as it arrives.
import type { PassKind } from '../../measuring/backend.ts'
import type { Run } from '../../model/run.ts'
import type { ProgramFacts, PythonFailure, TaskReport } from '../../recordings/probe-report.ts'

export interface PassOutcome {
  /** Counts the driver's passes, and names a capture. */
  number: number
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

export interface ProbeCalls {
  start_spark: { arguments: { folder: string }; result: { version: string } }
  import_job: {
    arguments: { path: string; source: string } | { classes: string; className: string }
    result: {
      exports: string[]
      ownVariants: string[]
      compare?: string[]
      partitions?: number
      heapLimitMb?: number
      data?: string | true
      warnings?: string[]
    }
  }
  load: {
    arguments: {
      /** Without it, the rows that are loaded already are cut again. */
      is_new: boolean
      local: { path: string; has_bytes: boolean } | null
      remote: { uri: string; kind: string; options: Record<string, string> } | null
      partitions: number | null
      bounds: number[] | null
    }
    result: {
      rows: number
      cores: number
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
      key_column: string | null
    }
    result: PassOutcome
  }
  unmatched: {
    arguments: { captures: number[]; ignored: string[] }
    result: { sides: { path: string; positions: number[] }[]; isWhole: boolean; othersInOrder: boolean }
  }
  release: { arguments: { capture: number }; result: void }
  after_all: { arguments: object; result: void }
  run_program: {
    arguments: {
      classes: string
      stem: string
      mainClass?: string
      userPackages: string[]
      arguments: string[]
      folder: string
      comparesOutput: boolean
    }
    result: ProgramFacts
  }
  run_script: {
    arguments: {
      path: string
      arguments: string[]
      folder: string
      compares_output: boolean
      /** Files in base64. */ rewrites: { path: string; original: string; rewrite: string }[]
    }
    result: ProgramFacts
  }
}

export type FromProbe =
  { result?: unknown } | { error: PythonFailure } | { progress: number } | { began: true }
