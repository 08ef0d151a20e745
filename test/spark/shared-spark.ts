import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, type TestContext } from 'vitest'
import { compare } from '../../engine/commands/compare.ts'
import { sweep } from '../../engine/commands/sweep.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { SweepRequest } from '../../engine/model/request.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import { KeepAlive } from '../../engine/processes/keep-alive.ts'
import { root } from '../../scripts/setup/root.js'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { type Package, QUICK_CONF, quickSparkEnv } from './pyspark.ts'

/** One JVM for all the tests of a file, kept warm as the app keeps it. Each gets a scratch folder with `job.py` in it. */
export function sharedSpark(version?: string, packages: Package[] = []) {
  const keepAlive = new KeepAlive(() => {})
  const home = mkdtempSync(join(tmpdir(), 'partscope-test-'))
  const runtime = { ...forkRuntime(root, home), keepAlive }
  afterAll(async () => {
    await keepAlive.close()
    rmSync(home, { recursive: true, force: true })
  })
  let env: NodeJS.ProcessEnv | undefined
  return (context: TestContext, source = '') => {
    needs(context, 'java', 'python')
    // Spark inherits the environment of the process that starts it, which is this file's alone.
    Object.assign(process.env, (env ??= quickSparkEnv(version, packages)))
    const files = scratch()
    const usual = { job: files.write('job.py', source), workers: 2, repeats: 1, conf: QUICK_CONF }
    const byVariant = (comparison: Comparison) => ({
      ...comparison,
      run: Object.fromEntries(comparison.runs.map((run) => [run.variant, run])),
    })
    return {
      ...files,
      keepAlive,
      compare: (request: Partial<SweepRequest> = {}) =>
        compare({ ...usual, ...request }, runtime).then(byVariant),
      sweep: (request: Partial<SweepRequest> & Pick<SweepRequest, 'over'>) =>
        sweep({ ...usual, ...request }, runtime).then(byVariant),
    }
  }
}
