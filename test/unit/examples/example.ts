import { join } from 'node:path'
import type { Run } from '../../../engine/model/run.ts'
import { root } from '../../../scripts/setup/root.js'
import { job, type Request } from '../../support/jobs.ts'

export const pathOf = (id: string): string => join(root, 'resources', 'examples', `${id}.ts`)

/** An example job as it is shipped, on the real engine. */
export function example(id: string) {
  const it = job()
  return {
    runtime: it.runtime,
    // On a busy machine the default budget would end a run before its output check.
    compare: (request: Request = {}) => it.compare({ job: pathOf(id), budgetSeconds: 100, ...request }),
    output: (variant: string, request: Request = {}) => it.output(variant, { job: pathOf(id), ...request }),
  }
}

/** An example whose `beforeAll` gets a folder that the test can read afterwards. `more` may use `original`. */
export function exampleInOwnFolder(id: string, more = '') {
  const path = JSON.stringify(pathOf(id))
  return job(`
    import * as original from ${path}
    export * from ${path}
    export const beforeAll = () => original.beforeAll(import.meta.dirname)
    ${more}`)
}

export const outputChecks = ({ verdicts }: { verdicts: { output: string }[] }): string[] =>
  verdicts.map(({ output }) => output)

export const stepsOf = (run: Run, operator: string) =>
  (run.plan?.steps ?? []).filter((step) => step.operator === operator)

/** Matches two outputs that hold the same records, in any order. */
export const SAME_RECORDS = /^(identical|reordered)$/

export function sumByKey<K>(pairs: Iterable<readonly [K, number]>): Map<K, number> {
  const sums = new Map<K, number>()
  for (const [key, value] of pairs) sums.set(key, (sums.get(key) ?? 0) + value)
  return sums
}
