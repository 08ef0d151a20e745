import type { Comparison } from '../../engine/model/comparison.ts'
import { InputError } from '../../engine/model/errors.ts'
import type { Runtime, RunObserver } from '../../engine/processes/runtime.ts'
import type { WorkbenchEvent } from './api.ts'
import { History } from './history/history.ts'
import { spareCopy } from './history/spare-copy.ts'
import { reasonOf } from './reason.ts'

function warned(comparison: Comparison, warning: string): Comparison {
  return { ...comparison, warnings: [...comparison.warnings, warning] }
}

/** What the workbench's calls share: the history, and the one comparison that may be running. */
export class Session {
  readonly runtime: Runtime
  readonly history: History
  /** Kept so that it can be shown and exported even when it is not in the history. */
  latest: Comparison | undefined
  private readonly emit: (event: WorkbenchEvent) => void
  private cancellation = new AbortController()
  private profiling = new AbortController()
  private isComparing = false

  constructor(runtime: Runtime, emit: (event: WorkbenchEvent) => void) {
    this.runtime = runtime
    this.emit = emit
    this.history = new History(runtime.homeFolder)
  }

  watch(): RunObserver {
    return {
      signal: this.cancellation.signal,
      onProgress: (progress) => this.emit({ type: 'progress', progress }),
      onJobOutput: (text, source) => this.emit({ type: 'jobOutput', text, source }),
      onTasks: (live) => this.emit({ type: 'tasks', live }),
    }
  }

  /** A profile runs beside other work, and each one cancels the last. */
  watchProfile(): RunObserver {
    this.cancelProfile()
    this.profiling = new AbortController()
    return {
      signal: AbortSignal.any([this.cancellation.signal, this.profiling.signal]),
      onProgress: (progress) => this.emit({ type: 'progress', progress, ofProfile: true }),
    }
  }

  cancelProfile(): void {
    this.profiling.abort()
  }

  cancel(): void {
    this.cancellation.abort()
    this.cancellation = new AbortController()
  }

  async measuring(save: boolean, measure: (watch: RunObserver) => Promise<Comparison>): Promise<Comparison> {
    // Two at once would share the cores and spoil each other's times.
    if (this.isComparing) throw new InputError('A comparison is already running. Wait for it, or cancel it.')
    this.isComparing = true
    this.cancelProfile()
    try {
      const comparison = await measure(this.watch())
      return (this.latest = save ? await this.saveOrWarn(comparison) : comparison)
    } finally {
      this.isComparing = false
    }
  }

  async saveOrWarn(comparison: Comparison, importedFrom?: string): Promise<Comparison> {
    try {
      await this.history.save(comparison, importedFrom)
      return this.withNews(comparison)
    } catch (error) {
      // An export that was opened is its own copy.
      const copy = importedFrom ?? (await spareCopy(comparison))
      const remedy = copy
        ? `, but it is in ${copy}, which Partscope can open or import later`
        : '; export it to keep it (on the command line, with --report or --json)'
      return this.withNews(warned(comparison, `This comparison was not saved${remedy}. ${reasonOf(error)}`))
    }
  }

  /** With a warning, if the history was found damaged and the user has yet to be told. */
  withNews(comparison: Comparison): Comparison {
    const news = this.history.takeNews()
    return news ? warned(comparison, news) : comparison
  }

  async find(id: string): Promise<Comparison> {
    return this.latest?.id === id ? this.latest : this.history.get(id)
  }
}
