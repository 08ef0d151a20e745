import { createReadStream } from 'node:fs'
import { Cancelled, InputError } from './model/errors.ts'
import type { CompareRequest } from './model/request.ts'
import type { RunError } from './model/run.ts'
import { captureOutput } from './outputs/capture.ts'
import { withPreparedJob } from './prepare-job.ts'
import type { Runtime, Watch } from './runtime.ts'
import { runError } from './threads/assemble-run.ts'

const PRINT_BYTES = 16 * 1024 * 1024

/** Runs one variant exactly once, and gives its output in collected order, as JSON lines. */
export async function runOnce(
  request: CompareRequest,
  runtime: Runtime,
  onText: (jsonLines: string) => void | Promise<void>,
  watch: Watch = {},
): Promise<RunError | undefined> {
  let warnings: string[] = []
  const error = await withPreparedJob(request, runtime, watch, async (prepared) => {
    const [variant, ...others] = prepared.variants
    if (others.length > 0) throw new InputError(`Choose one variant of ${prepared.variants.join(', ')}.`)
    warnings = prepared.warnings
    const limits = { timeoutMs: (request.budgetSeconds ?? Infinity) * 1000, printBytes: PRINT_BYTES }
    const { log, files } = await captureOutput((await prepared.at()).specFor(variant), limits, runtime, watch)
    if (log.failure) return runError(variant, log.failure, prepared.job.modulePath)
    if (watch.signal?.aborted) throw new Cancelled()
    if (!files) return { message: `${variant} did not finish within its budget.` }
    for (const path of files) {
      for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 })) {
        if (watch.signal?.aborted) throw new Cancelled()
        await onText(text as string)
      }
    }
    return undefined
  })
  for (const warning of warnings) watch.onJobOutput?.(`Warning: ${warning}\n`)
  return error
}
