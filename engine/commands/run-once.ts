import { createReadStream } from 'node:fs'
import { Cancelled, InputError } from '../model/errors.ts'
import type { CompareRequest } from '../model/request.ts'
import type { RunError } from '../model/run.ts'
import type { RunObserver, Runtime } from '../processes/runtime.ts'
import { withSession } from './compare.ts'

/** Runs one variant exactly once, and gives its output in collected order, as JSON lines. */
export async function runOnce(
  request: CompareRequest,
  runtime: Runtime,
  onText: (jsonLines: string) => void | Promise<void>,
  observer: RunObserver = {},
): Promise<RunError | undefined> {
  const { error, warnings } = await withSession(
    request,
    runtime,
    observer,
    async ({ variants, warnings, at }) => {
      if (variants.length > 1) throw new InputError(`Choose one variant of ${variants.join(', ')}.`)
      const [variant] = variants
      const { error, files } = await (await at()).runner(variant).pass('output', {
        label: variant,
        timeoutMs: (request.budgetSeconds ?? Infinity) * 1000,
        prints: true,
        onProgress: (fraction) =>
          observer.onProgress?.({ phase: 'running', variant, pass: 'output', repeat: 0, fraction }),
      })
      if (error) return { warnings, error }
      if (observer.signal?.aborted) throw new Cancelled()
      for (const path of files ?? []) {
        for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 })) {
          if (observer.signal?.aborted) throw new Cancelled()
          await onText(text as string)
        }
      }
      return {
        warnings,
        error: files ? undefined : { message: `${variant} did not finish within its budget.` },
      }
    },
  )
  for (const warning of warnings) observer.onJobOutput?.(`Warning: ${warning}\n`)
  return error
}
