import type { Reporter, TestModule } from 'vitest/node'

/** Fails the run if any test was skipped, however that came about. */
export const noSkips: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')])
    for (const test of skipped) console.error(`Skipped, but PARTSCOPE_NO_SKIPS is set: ${test.fullName}`)
    if (skipped.length > 0) process.exitCode = 1
  },
}
