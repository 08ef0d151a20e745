import { createReadStream } from 'node:fs'
import { Cancelled, InputError } from '../model/errors.ts'
import { isPythonFile } from '../model/file-kinds.ts'
import type { CompareRequest } from '../model/request.ts'
import type { RunError } from '../model/run.ts'
import { captureOutput } from '../backends/threads/capture.ts'
import { withPreparedJob } from '../backends/threads/session.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { withPythonJob } from '../backends/spark/python/session.ts'
import { errorOf, isUnfinished } from '../backends/spark/assemble-run.ts'
import { failureError } from '../backends/threads/assemble-run.ts'

const PRINT_BYTES = 16 * 1024 * 1024

type Print = (files: string[]) => Promise<void>
type Once = (
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
  print: Print,
) => Promise<{ error?: RunError; warnings: string[] }>

function onlyOne([variant, ...others]: string[]): string {
  if (others.length > 0) throw new InputError(`Choose one variant of ${[variant, ...others].join(', ')}.`)
  return variant
}

const unfinished = (variant: string): RunError => ({
  message: `${variant} did not finish within its budget.`,
})

const onThreads: Once = (request, runtime, observer, print) =>
  withPreparedJob(request, runtime, observer, async ({ variants, warnings, at, job }) => {
    const variant = onlyOne(variants)
    const limits = { timeoutMs: (request.budgetSeconds ?? Infinity) * 1000, printBytes: PRINT_BYTES }
    const { log, files } = await captureOutput((await at()).specFor(variant), limits, runtime, observer)
    if (log.failure) return { warnings, error: failureError(variant, log.failure, job.modulePath) }
    await print(files ?? [])
    return { warnings, error: files ? undefined : unfinished(variant) }
  })

const onSpark: Once = (request, runtime, observer, print) =>
  withPythonJob(request, runtime, observer, async (job) => {
    const [variant, { warnings }] = [onlyOne(job.variants), job]
    const onProgress = (fraction: number): void =>
      observer.onProgress?.({ phase: 'running', variant, pass: 'output', repeat: 0, fraction })
    const leftMs = request.budgetSeconds && request.budgetSeconds * 1000
    const pass = await job.pass(variant, 'output', { leftMs, prints: true, onProgress })
    const error = errorOf(variant, pass, job)
    if (error) return { warnings, error }
    const path = isUnfinished(pass) ? undefined : pass.outputPath
    await print(path ? [path] : [])
    return { warnings, error: path ? undefined : unfinished(variant) }
  })

/** Runs one variant exactly once, and gives its output in collected order, as JSON lines. */
export async function runOnce(
  request: CompareRequest,
  runtime: Runtime,
  onText: (jsonLines: string) => void | Promise<void>,
  observer: RunObserver = {},
): Promise<RunError | undefined> {
  async function print(files: string[]): Promise<void> {
    if (observer.signal?.aborted) throw new Cancelled()
    for (const path of files) {
      for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 })) {
        if (observer.signal?.aborted) throw new Cancelled()
        await onText(text as string)
      }
    }
  }
  const { error, warnings } = await (isPythonFile(request.job) ? onSpark : onThreads)(
    request,
    runtime,
    observer,
    print,
  )
  for (const warning of warnings) observer.onJobOutput?.(`Warning: ${warning}\n`)
  return error
}
