import { followRawOutput } from '../../processes/raw-output.ts'
import type { Child, Runtime, RunObserver } from '../../processes/runtime.ts'
import { startChild } from '../../processes/start-child.ts'
import { PassLog } from './pass-log.ts'
import type { FromExecutor, PassSpec, ToExecutor, VariantSpec } from './protocol.ts'

export interface Limits {
  /** The process is killed when this much time has passed. */
  timeoutMs: number
  signal?: AbortSignal
  /** Called with each update. Returning true kills the process. */
  onUpdate?(log: PassLog): boolean | void
}

/** The coordinator's handle on one variant's process. Whatever goes wrong there, it gives what was measured. */
export class ExecutorProcess {
  alive = true
  readonly exited: Promise<void>
  private readonly child: Child
  private readonly spec: VariantSpec
  private log = new PassLog()
  private limits: Limits | undefined
  private finish: (() => void) | undefined

  constructor(spec: VariantSpec, runtime: Runtime, onPrint?: RunObserver['onJobOutput']) {
    this.spec = spec
    this.child = startChild('executor', runtime)
    const ranOutOfMemory = followRawOutput(this.child, (text) => onPrint?.(text, { variant: spec.variant }))
    this.child.onMessage((received) => {
      const message = received as FromExecutor
      if (!this.alive) return
      if (message.type === 'done') {
        this.log.wallMs = message.wallMs
        if (this.log.failure) this.close()
        return this.finish?.()
      }
      for (const event of message.events)
        if (event.type === 'print')
          onPrint?.(event.text, { variant: spec.variant, stage: event.stage, partition: event.partition })
      this.log.add(message)
      // A job's timer can fail between passes, and must not go on while another variant is timed.
      if (this.limits ? this.limits.onUpdate?.(this.log) : this.log.failure) this.close()
    })
    this.exited = new Promise((resolve) => {
      this.child.onExit((how) => {
        if (this.alive && !this.log.failure) {
          this.log.failures.push(
            ranOutOfMemory()
              ? { kind: 'heap-limit', message: 'it ran out of memory, which ended its process' }
              : { kind: 'crash', message: `its process ended unexpectedly (${how})` },
          )
        }
        this.alive = false
        this.finish?.()
        resolve()
      })
    })
  }

  /** Starts a fresh set of workers for timed passes. */
  start(limits: Limits): Promise<PassLog> {
    return this.ask({ type: 'start', spec: this.spec }, limits)
  }

  pass(pass: PassSpec, limits: Limits): Promise<PassLog> {
    return this.ask({ type: 'pass', spec: this.spec, pass }, limits)
  }

  private async ask(message: ToExecutor, limits: Limits): Promise<PassLog> {
    // What went wrong while the process was idle is this request's failure.
    const { failures } = this.log
    const log = (this.log = new PassLog(this.spec.modulePath))
    log.failures.push(...failures)
    if (limits.signal?.aborted || log.failure) this.close()
    if (!this.alive) return log
    const close = (): void => this.close()
    const timer = Number.isFinite(limits.timeoutMs) ? setTimeout(close, limits.timeoutMs) : undefined
    limits.signal?.addEventListener('abort', close)
    this.limits = limits
    await new Promise<void>((resolve) => {
      this.finish = resolve
      this.child.send(message)
    })
    clearTimeout(timer)
    limits.signal?.removeEventListener('abort', close)
    this.limits = this.finish = undefined
    this.log = new PassLog()
    return log
  }

  async end(): Promise<void> {
    this.close()
    await this.exited
  }

  close(): void {
    if (this.alive) this.child.kill()
    this.alive = false
    this.finish?.()
  }
}
