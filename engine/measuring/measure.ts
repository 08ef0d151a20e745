// One setting of a job, from its passes to its verdicts.
import { type Analysis, analyse } from '../analysis/analyse.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { RunObserver } from '../processes/runtime.ts'
import type { Session, Setting } from './backend.ts'
import { OutputChecker } from './output-checker.ts'
import { runPasses } from './schedule.ts'
import { withTimeLeft } from './time-left.ts'
import { labelOf } from './variant-names.ts'
import { VariantPasses } from './variant-passes.ts'

/** The session's variant at `index`, with a whole budget. */
export function variantAt(
  index: number,
  { variants, traits }: Session,
  setting: Setting,
  observer: RunObserver,
  prints = false,
): VariantPasses {
  const budgetMs = setting.settings.budgetSeconds * 1000
  return new VariantPasses({
    label: labelOf(variants, index),
    runner: setting.runner(variants[index]),
    traits,
    budgetMs,
    observer,
    prints,
  })
}

/** With `prints`, what the job prints in each variant's first pass is passed on. */
export async function measure(
  session: Session,
  setting: Setting,
  observer: RunObserver,
  prints = true,
): Promise<Analysis> {
  const watching: RunObserver = {
    ...observer,
    onProgress: (progress) =>
      observer.onProgress?.(progress.phase === 'running' ? timed(progress) : progress),
  }
  const variants = session.variants.map((_, index) => variantAt(index, session, setting, watching, prints))
  const timed = withTimeLeft(variants, setting.settings.repeats)
  let differences: (OutputDifference | undefined)[] = []
  try {
    // Outputs are looked into before the timed passes, which would use up the budget that this needs.
    await runPasses(variants, setting.settings, async () => {
      const checker = new OutputChecker(session)
      differences = await checker.check(variants).finally(() => checker.close())
    })
    return analyse(
      variants.map((variant) => variant.toRun()),
      { settings: setting.settings, differences },
    )
  } finally {
    await Promise.all(variants.map(({ options }) => options.runner.close?.()))
  }
}
