import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { PassLog } from './pass-log.ts'
import type { VariantSpec } from './protocol.ts'
import { type Limits, ExecutorProcess } from './executor-process.ts'

/** Workers always get this long to import the job, however small the budget. */
export const MIN_START_MS = 10_000
const PRINT_BYTES = 16 * 1024
/** Drawing every quick pass would take a core from the next one. */
const SHOW_EVERY_MS = 500

export interface ContenderOptions {
  /** The variant's name in the result. */
  label: string
  spec: VariantSpec
  budgetMs: number
  runtime: Runtime
  observer: RunObserver
}

/** One variant through a comparison: its process, its budget, and the passes that it has run. */
export class Contender {
  readonly options: ContenderOptions
  readonly warmUps: PassLog[] = []
  /** With the set of workers that ran each, counted from 0. */
  readonly timed: { log: PassLog; set: number }[] = []
  inspection: PassLog | undefined
  /** The pass that failed, or that the budget or Cancel ended. */
  unfinished: PassLog | undefined
  /** An inspection pass run after a failure, to learn why. */
  diagnosis: PassLog | undefined
  private process: ExecutorProcess | undefined
  private set = -1
  private spentMs = 0
  private lastPassMs = 0
  private printed = false
  private shown = { pass: 0, at: -Infinity }

  constructor(options: ContenderOptions) {
    this.options = options
  }

  get active(): boolean {
    return this.unfinished === undefined && !this.options.observer.signal?.aborted
  }

  /** Whether the budget has room for this many more passes like the last. */
  affords(passes: number): boolean {
    return this.active && this.spentMs + passes * this.lastPassMs * 1.1 < this.options.budgetMs
  }

  get leftMs(): number {
    return this.options.budgetMs - this.spentMs
  }

  /** Counts time that it ran in another process against its budget. */
  charge(ms: number): void {
    this.spentMs += ms
  }

  /** Starts a fresh set of workers. */
  async start(): Promise<void> {
    const { spec, runtime, observer, budgetMs } = this.options
    // A process that ended between passes is not replaced, because asking it gives the reason.
    if (!this.process || this.unfinished)
      this.process = new ExecutorProcess(spec, runtime, observer.onJobOutput)
    this.unfinished = undefined
    const began = performance.now()
    const log = await this.process.start({
      timeoutMs: Math.max(MIN_START_MS, budgetMs),
      signal: observer.signal,
    })
    if (++this.set > 0) this.spentMs += performance.now() - began
    if (!this.process.alive) this.unfinished = log
  }

  /** Runs a pass and files it. `giveUp` can end it early. */
  async run(name: 'warm-up' | 'inspection' | 'timed', giveUp?: Limits['onUpdate']): Promise<void> {
    const { label, budgetMs, spec, observer } = this.options
    if (!this.process || !this.active) return
    const report = (fraction: number): void =>
      observer.onProgress?.({
        phase: 'running',
        variant: label,
        pass: name,
        repeat: this.timed.length,
        fraction,
      })
    const folder = mkdtempSync(join(spec.scratchFolder, 'pass-'))
    const printBytes = this.printed ? 0 : PRINT_BYTES
    this.printed = true
    report(0)
    const began = performance.now()
    const isShown = began - this.shown.at > SHOW_EVERY_MS
    if (isShown) this.shown = { pass: this.shown.pass + 1, at: began }
    const log = await this.process.pass(
      { kind: name === 'inspection' ? name : 'timed', folder, printBytes },
      {
        timeoutMs: Math.max(1, budgetMs - this.spentMs),
        signal: observer.signal,
        onUpdate: (sofar) => {
          report(sofar.fraction)
          if (isShown && sofar.latest.length > 0)
            observer.onTasks?.({ variant: label, pass: this.shown.pass, tasks: sofar.latest })
          return giveUp?.(sofar)
        },
      },
    )
    const tookMs = performance.now() - began
    this.spentMs += tookMs
    if (log.wallMs === undefined || log.failure) {
      this.unfinished = log
      await this.close()
    } else if (name === 'inspection') this.inspection = log
    else {
      this.lastPassMs = tookMs
      if (name === 'warm-up') this.warmUps.push(log)
      else this.timed.push({ log, set: this.set })
    }
    await rm(folder, { recursive: true, force: true })
  }

  /** A job that fails after it has closed a resource may have used that resource. Only inspection can tell. */
  async diagnose(): Promise<void> {
    const { unfinished: failed, options } = this
    const closed = failed?.stages.some(({ tasks }) => tasks.some(({ teardowns }) => teardowns))
    if (!options.spec.own || failed?.failure?.kind !== 'job' || !closed || failed.sites.length > 0) return
    this.process = new ExecutorProcess(options.spec, options.runtime)
    this.unfinished = undefined
    await this.run('inspection')
    this.diagnosis = this.unfinished ?? this.inspection
    this.unfinished = failed
    await this.close()
  }

  async close(): Promise<void> {
    this.process?.close()
    await this.process?.exited
  }
}
