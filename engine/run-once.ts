import { createReadStream, existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { Cancelled, InputError } from './model/errors.ts'
import type { CompareRequest } from './model/request.ts'
import type { RunError } from './model/run.ts'
import { withPreparedJob } from './prepare-job.ts'
import type { Runtime, Watch } from './runtime.ts'
import { runError } from './threads/assemble-run.ts'
import { outputPath } from './threads/sinks.ts'
import { VariantProcess } from './threads/variant-process.ts'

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
    const folder = join(prepared.scratchFolder, 'pass')
    mkdirSync(folder)
    const child = new VariantProcess(prepared.specFor(variant), runtime, watch.onJobOutput)
    const log = await child.pass(
      { kind: 'output', folder, printBytes: PRINT_BYTES },
      {
        timeoutMs: (request.budgetSeconds ?? Infinity) * 1000,
        signal: watch.signal,
        onUpdate: ({ fraction }) =>
          watch.onProgress?.({ phase: 'running', variant, pass: 'output', repeat: 0, fraction }),
      },
    )
    child.close()
    await child.exited
    if (log.failure) return runError(variant, log.failure, prepared.job.modulePath)
    if (watch.signal?.aborted) throw new Cancelled()
    if (log.wallMs === undefined) return { message: `${variant} did not finish within its budget.` }
    for (const { partition } of log.merged ? [{ partition: 0 }] : (log.stages.at(-1)?.tasks ?? [])) {
      const path = outputPath(folder, partition)
      if (!existsSync(path)) continue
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
