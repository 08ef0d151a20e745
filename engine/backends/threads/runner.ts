import { existsSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { Pass, Passes, PassKind, PassLimits, VariantRunner } from '../../measuring/backend.ts'
import type { RunObserver, Runtime } from '../../processes/runtime.ts'
import { assembleRun, failureError, outputOf } from './assemble-run.ts'
import { ExecutorProcess } from './executor-process.ts'
import type { PassLog } from './pass-log.ts'
import type { VariantSpec } from './protocol.ts'
import { outputPath } from './sinks.ts'
import { clearAway } from '../../processes/held-files.ts'

const PRINT_BYTES = 16 * 1024
/** `run` is the user's one look at the job, so it may print much more. */
const OUTPUT_PRINT_BYTES = 16 * 1024 * 1024

export interface ThreadPass extends Pass {
  log: PassLog
}

function filesOf({ merged, stages }: PassLog, folder: string): string[] {
  const tasks = merged ? [{ partition: 0 }] : (stages.at(-1)?.tasks ?? [])
  return tasks.map(({ partition }) => outputPath(folder, partition)).filter(existsSync)
}

/** Runs one variant's passes in an executor of its own, so that no variant spoils another's compiled code or memory. */
export class ThreadRunner implements VariantRunner<ThreadPass> {
  private executor: ExecutorProcess | undefined
  private readonly spec: VariantSpec
  private readonly runtime: Runtime
  private readonly observer: RunObserver

  constructor(spec: VariantSpec, runtime: Runtime, observer: RunObserver) {
    this.spec = spec
    this.runtime = runtime
    this.observer = observer
  }

  private passOf(log: PassLog, label: string): ThreadPass {
    const { failure } = log
    if (failure) return { log, error: failureError(label, failure, this.spec.modulePath) }
    return { log, wallMs: log.wallMs, output: outputOf(log) }
  }

  async renewWorkers({
    label,
    timeoutMs,
  }: Pick<PassLimits, 'label' | 'timeoutMs'>): Promise<ThreadPass | undefined> {
    // An executor that ended between passes is not replaced, because asking it gives the reason.
    this.executor ??= new ExecutorProcess(this.spec, this.runtime, this.observer.onJobOutput)
    const log = await this.executor.start({ timeoutMs, signal: this.observer.signal })
    if (this.executor.alive) return undefined
    await this.close()
    return this.passOf(log, label)
  }

  async pass(
    kind: PassKind,
    { label, timeoutMs, prints, onProgress, onTasks }: PassLimits,
  ): Promise<ThreadPass> {
    const { spec, observer } = this
    const folder = mkdtempSync(join(spec.scratchFolder, 'pass-'))
    // A pass that is only for its output may be killed, and must not take the warm workers with it.
    const kept = kind === 'timed' || kind === 'inspection' ? this.executor : undefined
    const executor =
      kept ?? new ExecutorProcess(spec, this.runtime, prints ? observer.onJobOutput : undefined)
    const printBytes = prints ? (kind === 'output' ? OUTPUT_PRINT_BYTES : PRINT_BYTES) : 0
    const onUpdate = (sofar: PassLog): boolean | void => {
      if (sofar.latest.length > 0) onTasks?.(sofar.latest)
      return onProgress(sofar.fraction, sofar)
    }
    const log = await executor.pass(
      { kind, folder, printBytes },
      { timeoutMs, signal: observer.signal, onUpdate },
    )
    const pass = this.passOf(log, label)
    if (!kept) await executor.end()
    else if (pass.wallMs === undefined) await this.close()
    const release = (): Promise<void> => clearAway(folder)
    if (pass.wallMs !== undefined && (kind === 'capture' || kind === 'output'))
      return { ...pass, files: filesOf(log, folder), release }
    await release()
    return pass
  }

  needsDiagnosis({ log }: ThreadPass): boolean {
    const hasSetUp = log.stages.some(({ tasks }) => tasks.some(({ setups }) => setups))
    return this.spec.own && log.failure?.kind === 'job' && hasSetUp && log.stacks.length === 0
  }

  toRun(passes: Passes<ThreadPass>): ReturnType<typeof assembleRun> {
    return assembleRun(passes, this.spec)
  }

  async close(): Promise<void> {
    await this.executor?.end()
    this.executor = undefined
  }
}
