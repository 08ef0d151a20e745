/** A process that is slow to start, and can serve one comparison after another. */
export interface Reusable {
  exited: Promise<void>
  close(): Promise<void>
}

const IDLE_MS = 10 * 60_000

/** Keeps at most one such process between comparisons, and ends it when it has been idle for too long. */
export class KeepAlive {
  private kept: { key: string; process: Reusable; timer: NodeJS.Timeout } | undefined
  private isClosed = false
  private readonly onChange: (isKeeping: boolean) => void
  private readonly idleMs: number

  constructor(onChange: (isKeeping: boolean) => void, idleMs = IDLE_MS) {
    this.onChange = onChange
    this.idleMs = idleMs
  }

  get isKeeping(): boolean {
    return this.kept !== undefined
  }

  private release(): Reusable | undefined {
    const { kept } = this
    if (!kept) return undefined
    clearTimeout(kept.timer)
    this.kept = undefined
    this.onChange(false)
    return kept.process
  }

  /** The process that was kept under this key. One that was kept under another is ended. */
  async take(key: string): Promise<Reusable | undefined> {
    if (this.kept?.key === key) return this.release()
    await this.stop()
    return undefined
  }

  async keep(key: string, process: Reusable): Promise<void> {
    await this.stop()
    if (this.isClosed) return process.close()
    this.kept = { key, process, timer: setTimeout(() => void this.stop(), this.idleMs).unref() }
    void process.exited.then(() => this.kept?.process === process && this.release())
    this.onChange(true)
  }

  async stop(): Promise<void> {
    await this.release()?.close()
  }

  /** Stops what is kept, and keeps nothing more. */
  close(): Promise<void> {
    this.isClosed = true
    return this.stop()
  }
}
