// What a backend gives the one schedule of passes. docs/architecture.md says how to add one.
import type { Comparison, Settings } from '../model/comparison.ts'
import type { JobOutline, SyntaxProblem } from '../model/job-outline.ts'
import type { LiveTasks } from '../model/live.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { CompareRequest } from '../model/request.ts'
import type { Run, RunError } from '../model/run.ts'
import type { RunObserver, Runtime } from '../processes/runtime.ts'

export interface Backend {
  accepts(path: string): boolean
  /** Reads the text, and never runs it. Text that cannot be parsed offers no variants. */
  outline(path: string, source: string): Promise<{ outline: JobOutline; problems: SyntaxProblem[] }>
  /** Does all that happens once before the passes: it loads the job and its data, and runs its first hook. */
  open(request: CompareRequest, runtime: Runtime, observer: RunObserver): Promise<Session>
}

/** What a sweep varies. */
export type Point = Required<Pick<Settings, 'partitions' | 'workers' | 'batchSize'>>

export interface Traits {
  /** The share by which one set of workers can be luckier than another. 0 when variants share their workers. */
  noiseBetweenWorkerSets: number
  /** About how many timed passes an inspection pass costs. */
  inspectionCost: number
  /** How many timed rounds there are, unless the request fixes their number. Short passes get more. */
  rounds: { min: number; max: number }
  /** The number of workers is fixed when the session opens. */
  hasFixedWorkers?: boolean
}

export interface Session<P extends Pass = Pass> extends Required<Pick<Comparison, 'job' | 'dataset'>> {
  traits: Traits
  variants: string[]
  /** Things that went wrong around the passes. The list is complete only once the session is closed. */
  warnings: string[]
  /** Those that the job reads and that no row has. Python and the JVM raise an error for these themselves. */
  missingColumns?: string[]
  /** The request's own setting, or that with some changes. */
  at(change?: Partial<Point>): Promise<Setting<P>>
  /** Matches up the records of two `capture` passes, leaving out the `ignored` fields. */
  difference?(a: P, b: P, options: { ignored: string[]; timeoutMs: number }): Promise<OutputDifference>
  close(): Promise<void>
}

export interface Setting<P extends Pass = Pass> {
  settings: Settings & Point
  runner(variant: string): VariantRunner<P>
}

/**
 * A `timed` pass carries only counters, and an `inspection` pass every probe. A `fingerprint` pass hashes the output,
 * and a `capture` pass also keeps it for `difference`. An `output` pass writes it to `files`.
 */
export type PassKind = 'timed' | 'inspection' | 'fingerprint' | 'capture' | 'output'

export interface Pass {
  /** Absent unless the pass finished. */
  wallMs?: number
  error?: RunError
  output?: { records: number; fingerprint: NonNullable<Run['fingerprint']>; preview?: string[] }
  /** Files of JSON lines, in collected order. */
  files?: string[]
  /** Frees what a `capture` pass kept. */
  release?(): Promise<void>
}

export interface PassLimits {
  /** The variant's name in errors. */
  label: string
  timeoutMs: number
  /** Whether what the job prints is passed on. */
  prints: boolean
  /** A backend that knows the pace passes it on, and ends the pass when this returns true. */
  onProgress(fraction: number, pace?: { elapsedMs: number; movedAtMs: number }): boolean | void
  onTasks?(tasks: LiveTasks['tasks']): void
}

/** All the passes of one variant that its `Run` is made from. */
export interface Passes<P extends Pass> {
  label: string
  /** The timed pass nearest the median, or else whichever pass finished. Absent when none did, or one failed. */
  shown?: P
  /** Every warm-up and timed pass that finished. */
  finished: P[]
  /** The passes whose times are the run's samples. */
  sampled: P[]
  inspection?: P
  /** The pass that failed, or that the budget or Cancel ended. */
  unfinished?: P
  /** An inspection pass that was run after a failure, to learn why. */
  diagnosis?: P
}

export interface VariantRunner<P extends Pass = Pass> {
  pass(kind: PassKind, limits: PassLimits): Promise<P>
  /** Starts a fresh set of workers. If that fails, it gives the failure as a pass. */
  renewWorkers?(limits: Pick<PassLimits, 'label' | 'timeoutMs'>): Promise<P | undefined>
  /** Whether an inspection pass could tell why this pass failed. */
  needsDiagnosis?(failed: P): boolean
  /** The schedule adds the status, the times, the count of passes and the output's fingerprint. */
  toRun(passes: Passes<P>): Omit<Run, 'variant' | 'status'> & { functionSamples?: number[] }
  close?(): Promise<void>
}
