// One setting of a job, from its passes to its verdicts.
import { type Analysis, analyse } from '../analysis/analyse.ts'
import { outputOf } from '../analysis/verdict.ts'
import { labelOf } from './variant-names.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { Run } from '../model/run.ts'
import { OutputChecker, type Subject } from '../backends/threads/output-checker.ts'
import type { PreparedJob, Setting } from '../backends/threads/session.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { assembleRun } from '../backends/threads/assemble-run.ts'
import { Contender } from '../backends/threads/runner.ts'
import { runPasses } from './schedule.ts'

/** For each run whose output's hash differs from the baseline's, what differs. */
async function differencesOf(
  runs: Run[],
  contenders: Contender[],
  runtime: Runtime,
  observer: RunObserver,
): Promise<(OutputDifference | undefined)[]> {
  const subjects = contenders.map((contender): Subject => ({
    spec: contender.options.spec,
    timeoutMs: contender.affords(1) ? contender.leftMs : 0,
    charge: (ms) => contender.charge(ms),
  }))
  const checker = new OutputChecker(runtime, observer)
  const differences: (OutputDifference | undefined)[] = []
  for (const [index, run] of runs.entries()) {
    const differs = outputOf(runs[0], run) === 'different'
    differences.push(
      differs ? await checker.difference(subjects[0], subjects[index], runs[0].records?.in ?? 0) : undefined,
    )
  }
  await checker.close()
  return differences
}

export async function measure(
  prepared: PreparedJob,
  { settings, specFor }: Setting,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Analysis> {
  const { variants, hasTeardown } = prepared
  const budgetMs = settings.budgetSeconds * 1000
  const contenders = variants.map(
    (variant, index) =>
      new Contender({ label: labelOf(variants, index), spec: specFor(variant), budgetMs, runtime, observer }),
  )
  let differences: (OutputDifference | undefined)[] = []
  try {
    // Before the timed passes, which would use up the budget that this needs.
    await runPasses(contenders, settings.repeats, async () => {
      differences = await differencesOf(contenders.map(assembleRun), contenders, runtime, observer)
    })
    return analyse(contenders.map(assembleRun), { settings, hasTeardown, differences })
  } finally {
    await Promise.all(contenders.map((contender) => contender.close()))
  }
}
