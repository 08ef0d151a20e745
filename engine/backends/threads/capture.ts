import { existsSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import type { PassLog } from './pass-log.ts'
import type { VariantSpec } from './protocol.ts'
import { outputPath } from './sinks.ts'
import { ExecutorProcess } from './executor-process.ts'

export interface Capture {
  log: PassLog
  /** Files of JSON lines, in collected order. Absent unless the pass finished. */
  files?: string[]
  /** Holds them, and is the caller's to remove. */
  folder: string
}

/** Runs a variant once more, in a process of its own, and keeps its output on disk. */
export async function captureOutput(
  spec: VariantSpec,
  { timeoutMs, printBytes }: { timeoutMs: number; printBytes: number },
  runtime: Runtime,
  observer: RunObserver,
): Promise<Capture> {
  const folder = mkdtempSync(join(spec.scratchFolder, 'output-'))
  const child = new ExecutorProcess(spec, runtime, printBytes > 0 ? observer.onJobOutput : undefined)
  const onUpdate = ({ fraction }: PassLog): void =>
    observer.onProgress?.({ phase: 'running', variant: spec.variant, pass: 'output', repeat: 0, fraction })
  const log = await child.pass(
    { kind: 'output', folder, printBytes },
    { timeoutMs, signal: observer.signal, onUpdate },
  )
  child.close()
  await child.exited
  if (log.failure || log.wallMs === undefined) return { log, folder }
  const tasks = log.merged ? [{ partition: 0 }] : (log.stages.at(-1)?.tasks ?? [])
  return {
    log,
    folder,
    files: tasks.map(({ partition }) => outputPath(folder, partition)).filter(existsSync),
  }
}
