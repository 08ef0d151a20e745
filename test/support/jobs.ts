import { compare } from '../../engine/commands/compare.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { CompareRequest } from '../../engine/model/request.ts'
import type { Run } from '../../engine/model/run.ts'
import { runOnce } from '../../engine/commands/run-once.ts'
import type { RunObserver } from '../../engine/processes/runtime.ts'
import { root } from '../../scripts/setup/root.js'
import { parseJsonLines } from './cli.ts'
import { scratch } from './scratch.ts'

export type Request = Partial<CompareRequest>

/** A job file in a scratch folder, on the real engine. `request.job` names another file instead. */
export function job(source = '') {
  const files = scratch()
  const path = files.write('job.ts', source)
  const runtime = forkRuntime(root, files.path('home'))
  return {
    ...files,
    runtime,

    /** Two workers and one repeat, unless the request says otherwise. */
    async compare(
      request: Request = {},
      watch?: RunObserver,
    ): Promise<Comparison & { run: Record<string, Run> }> {
      const comparison = await compare({ job: path, workers: 2, repeats: 1, ...request }, runtime, watch)
      return { ...comparison, run: Object.fromEntries(comparison.runs.map((run) => [run.variant, run])) }
    },

    /** The variant's output, in collected order. A failed run throws its message. */
    async output(variant: string, request: Request = {}): Promise<unknown[]> {
      let text = ''
      const whole = { job: path, workers: 2, variants: [variant], ...request }
      const error = await runOnce(whole, runtime, (lines) => void (text += lines))
      if (error) throw new Error(error.message)
      return parseJsonLines(text)
    },
  }
}

/** The output of one pipeline over `data`, as in `outputOf([1, 2], 2, 'rdd.glom()')`. */
export function outputOf(data: unknown[], partitions: number, pipeline: string): Promise<unknown[]> {
  const source = `export const data = ${JSON.stringify(data)}\nexport const variants = { it: (rdd, ctx) => ${pipeline} }`
  return job(source).output('it', { partitions })
}
