// All the scripts in two applications, since Spark takes long to start. `npm run test:all` gives each to `fix`.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { rewriteProgram } from '../../engine/backends/spark/python/rewrite.ts'
import { root } from '../../scripts/setup/root.js'
import { faultsOf, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { PROGRAMS, REWRITE_SCRIPTS } from './rewrite-scripts.ts'

test(
  'scripts in many styles are rewritten to print the same, and traps are refused',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    const { spark, write } = await programBench(context, ['postgres', 'redis', 'http'])
    const [mendable, traps] = [
      REWRITE_SCRIPTS.filter(({ isFixed }) => isFixed),
      REWRITE_SCRIPTS.filter(({ refusal }) => refusal),
    ]
    // A worker keeps the memory that it has had, so only a new one shows each list.
    const runAll = (paths: string[]) =>
      spark(join(PROGRAMS, 'run_all.py'), '--conf', 'spark.python.worker.reuse=false', '--', ...paths)
    const before = await runAll([...mendable, ...traps].map(({ path }) => path))
    expect(before.runs[0].error).toBeUndefined()
    const rewriteOf = (script: (typeof traps)[number]) =>
      rewriteProgram(
        [script],
        before.runs[0],
        before.findings.filter(({ place }) => place?.startsWith(script.name)),
        root,
      )

    for (const trap of traps) {
      const { changes, refusals } = await rewriteOf(trap)
      expect
        .soft([changes, refusals.map(({ reason }) => reason)], trap.name)
        .toEqual([[], [expect.stringContaining(trap.refusal!)]])
    }
    const paths = []
    for (const script of mendable) {
      const { files, changes, refusals } = await rewriteOf(script)
      expect.soft([refusals, changes.length > 0], script.name).toEqual([[], true])
      for (const comment of script.source.match(/# .*/g)!) expect.soft(files[0].after).toContain(comment)
      paths.push(write(script.name, files[0].after))
    }
    const after = await runAll(paths)
    expect([after.runs[0].error, faultsOf(after).filter((fault) => !fault.startsWith('round-trip'))]).toEqual(
      [undefined, []],
    )
    const printed = ({ stderr }: typeof after): string[] => stderr.split('\n').slice(0, mendable.length)
    expect(printed(after)).toEqual(printed(before))
  },
)
