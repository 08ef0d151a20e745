import { median } from '../analysis/statistics.ts'
import type { Samples } from '../analysis/speedup.ts'
import type { Run } from '../model/run.ts'
import type { RunObserver } from '../processes/runtime.ts'
import type { Pass, PassKind, PassLimits, Traits, VariantRunner } from './backend.ts'

/** Workers always get this long to import the job, however small the budget. */
export const MIN_START_MS = 10_000
/** Drawing every quick pass would take a core from the next one. */
const SHOW_EVERY_MS = 500

export interface VariantOptions {
  /** The variant's name in the result. */
  label: string
  runner: VariantRunner
  traits: Traits
  budgetMs: number
  observer: RunObserver
  prints?: boolean
}

/** One variant through a comparison: its budget, and the passes that it has run. */
export class VariantPasses {
  readonly options: VariantOptions
  readonly warmUps: Pass[] = []
  /** With the set of workers that ran each, counted from 0. */
  readonly timed: { pass: Pass; set: number }[] = []
  inspection: Pass | undefined
  unfinished: Pass | undefined
  varies: Run['varies']
  /** How often the variant has run, whole or in part. */
  count = 0
  lastPassMs = 0
  private diagnosis: Pass | undefined
  private set = -1
  private spentMs = 0
  private shown = { pass: 0, at: -Infinity }

  constructor(options: VariantOptions) {
    this.options = options
  }

  get active(): boolean {
    return this.unfinished === undefined && !this.options.observer.signal?.aborted
  }

  get leftMs(): number {
    return this.options.budgetMs - this.spentMs
  }

  /** Whether the budget has room for this many more passes like the last. */
  affords(passes: number): boolean {
    return this.active && passes * this.lastPassMs * 1.1 < this.leftMs
  }

  get samples(): Samples {
    return {
      samples: this.timed.map(({ pass }) => pass.wallMs ?? 0),
      sets: this.timed.map(({ set }) => set),
      setNoise: this.options.traits.noiseBetweenWorkerSets,
    }
  }

  async renewWorkers(): Promise<void> {
    const { runner, label, budgetMs } = this.options
    const began = performance.now()
    this.unfinished = await runner.renewWorkers?.({ label, timeoutMs: Math.max(MIN_START_MS, budgetMs) })
    if (++this.set > 0) this.spentMs += performance.now() - began
  }

  private async charged(kind: PassKind | 'warm-up', giveUp?: PassLimits['onProgress']): Promise<Pass> {
    const { label: variant, runner, observer } = this.options
    const name = kind === 'fingerprint' || kind === 'capture' ? 'output' : kind
    const report = (fraction: number): void =>
      observer.onProgress?.({ phase: 'running', variant, pass: name, repeat: this.timed.length, fraction })
    report(0)
    const began = performance.now()
    const isShown = name !== 'output' && began - this.shown.at > SHOW_EVERY_MS
    if (isShown) this.shown = { pass: this.shown.pass + 1, at: began }
    const pass = await runner.pass(kind === 'warm-up' ? 'timed' : kind, {
      label: variant,
      timeoutMs: Math.max(1, this.leftMs),
      prints: this.count++ === 0 && this.options.prints === true,
      onProgress: (fraction, pace) => (report(fraction), giveUp?.(fraction, pace)),
      onTasks: isShown ? (tasks) => observer.onTasks?.({ variant, pass: this.shown.pass, tasks }) : undefined,
    })
    const tookMs = performance.now() - began
    this.spentMs += tookMs
    if (kind === 'warm-up' || kind === 'timed') this.lastPassMs = tookMs
    return pass
  }

  /** Runs a pass and files it. `giveUp` can end it early. */
  async run(kind: 'warm-up' | 'inspection' | 'timed', giveUp?: PassLimits['onProgress']): Promise<void> {
    if (!this.active) return
    const pass = await this.charged(kind, giveUp)
    if (pass.wallMs === undefined) this.unfinished = pass
    else if (kind === 'inspection') this.inspection = pass
    else if (kind === 'warm-up') this.warmUps.push(pass)
    else this.timed.push({ pass, set: Math.max(0, this.set) })
  }

  /** One more pass, for its output alone. It gives nothing if it cannot finish, which is no fault of the variant. */
  async runForOutput(kind: 'fingerprint' | 'capture'): Promise<Pass | undefined> {
    if (!this.affords(1)) return undefined
    const pass = await this.charged(kind)
    if (pass.wallMs !== undefined) return pass
    await pass.release?.()
    return undefined
  }

  /** A job that fails after it has closed a resource may have used that resource. Only inspection can tell. */
  async diagnose(): Promise<void> {
    const { unfinished, options } = this
    if (!unfinished?.error || options.observer.signal?.aborted) return
    if (options.runner.needsDiagnosis?.(unfinished)) this.diagnosis = await this.charged('inspection')
  }

  private times(): { sampled: Pass[]; wallMs: NonNullable<Run['wallMs']> } | undefined {
    const { timed, warmUps, inspection } = this
    const fallback = warmUps.at(-1) ?? inspection
    const passes = timed.length > 0 ? timed : fallback ? [{ pass: fallback, set: 0 }] : []
    if (passes.length === 0 || this.unfinished?.error) return undefined
    const samples = passes.map(({ pass }) => pass.wallMs ?? 0)
    return {
      sampled: passes.map(({ pass }) => pass),
      wallMs: {
        ...this.samples,
        median: Number(median(samples).toFixed(4)),
        samples,
        sets: passes.map(({ set }) => set),
        warmUps: warmUps.length,
        from: timed.length > 0 ? undefined : fallback === inspection ? 'inspection' : 'warm-up',
      },
    }
  }

  toRun(): Run {
    const { label, runner, observer } = this.options
    const { inspection, unfinished, diagnosis, count: passes } = this
    const { sampled = [], wallMs } = this.times() ?? {}
    const off = (pass: Pass): number => Math.abs((pass.wallMs ?? 0) - (wallMs?.median ?? 0))
    const [shown] = sampled.toSorted((a, b) => off(a) - off(b))
    const finished = [...this.warmUps, ...this.timed.map(({ pass }) => pass)]
    const all = { label, shown, finished, sampled, inspection, unfinished, diagnosis }
    const { functionSamples, ...measured } = runner.toRun(all)
    if (wallMs) {
      const { fingerprint, preview } = inspection?.output ?? {}
      const times = { ...wallMs, functionSamples }
      return {
        variant: label,
        status: 'ok',
        passes,
        ...measured,
        wallMs: times,
        fingerprint,
        preview,
        varies: this.varies,
      }
    }
    const error = measured.error ?? unfinished?.error
    const cancelled = (!error && observer.signal?.aborted) || undefined
    const progress = measured.progress && { ...measured.progress, cancelled }
    return { variant: label, status: error ? 'failed' : 'stopped', passes, ...measured, error, progress }
  }
}
