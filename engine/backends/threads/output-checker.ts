import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { callSidecar } from './sidecar/sidecar.ts'
import type { OutputDifference } from '../../model/output-difference.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { VariantSpec } from './protocol.ts'
import { type Capture, captureOutput } from './capture.ts'

/** A variant at one setting, and how long it may take to run once more. */
export interface Subject {
  spec: VariantSpec
  timeoutMs: number
  /** Told how long that took. */
  charge?(ms: number): void
}

export const MATCHING_MS = 20_000

/** Looks into outputs whose hashes differ. Only then is any output written down, and each only once. */
export class OutputChecker {
  private readonly captures = new Map<Subject, Capture>()
  private readonly runtime: Runtime
  private readonly observer: RunObserver

  constructor(runtime: Runtime, observer: RunObserver) {
    this.runtime = runtime
    this.observer = observer
  }

  private async filesOf(subject: Subject): Promise<string[] | undefined> {
    const { spec, timeoutMs } = subject
    if (timeoutMs <= 0) return undefined
    if (!this.captures.has(subject)) {
      const began = performance.now()
      this.captures.set(
        subject,
        await captureOutput(spec, { timeoutMs, printBytes: 0 }, this.runtime, this.observer),
      )
      subject.charge?.(performance.now() - began)
    }
    return this.captures.get(subject)?.files
  }

  /** Gives nothing when either could not run again in its time. The hashes' answer then stands. */
  async difference(a: Subject, b: Subject, inputRecords: number): Promise<OutputDifference | undefined> {
    const baseline = await this.filesOf(a)
    const variant = baseline && (await this.filesOf(b))
    if (!baseline || !variant) return undefined
    const folder = mkdtempSync(join(a.spec.scratchFolder, 'diff-'))
    try {
      const request = { baseline, variant, inputRecords, folder, patienceMs: MATCHING_MS }
      return await callSidecar(
        'diffOutputs',
        [request],
        { doing: 'Comparing the outputs' },
        this.runtime,
        this.observer,
      )
    } catch {
      // Cancel, or a full disk. Neither should cost the comparison what it has measured.
      return undefined
    } finally {
      await rm(folder, { recursive: true, force: true })
    }
  }

  async close(): Promise<void> {
    for (const { folder } of this.captures.values()) await rm(folder, { recursive: true, force: true })
    this.captures.clear()
  }
}
