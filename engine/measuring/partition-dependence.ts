import { dependsOnPartitioning } from '../analysis/findings/depends-on-partitioning.ts'
import { isOnlyRounding, outputOf } from '../analysis/output.ts'
import type { Finding } from '../model/finding.ts'
import type { Run } from '../model/run.ts'
import type { RunObserver } from '../processes/runtime.ts'
import type { Session, Setting } from './backend.ts'
import { variantAt } from './measure.ts'
import { OutputChecker } from './output-checker.ts'

/** Whether one variant's answer moves with the partition count, and not with rounding or by chance. */
export async function partitionDependence(
  index: number,
  measured: { setting: Setting; run: Run }[],
  session: Session,
  observer: RunObserver,
): Promise<Finding[]> {
  const [first, ...others] = measured.filter(({ run }) => run.fingerprint)
  const other = others.find(({ setting: { settings }, run }) => {
    const { workers, batchSize } = first.setting.settings
    const hashes = outputOf({ ...first.run, varies: undefined }, { ...run, varies: undefined })
    return settings.workers === workers && settings.batchSize === batchSize && hashes === 'different'
  })
  if (!other) return []
  const [a, b] = [first, other].map(({ setting, run }) =>
    Object.assign(variantAt(index, session, setting, observer), { varies: run.varies }),
  )
  const checker = new OutputChecker(session)
  const difference = await checker.difference(a, b).finally(() => checker.close())
  if (isOnlyRounding(difference) || outputOf(first.run, other.run, difference) !== 'different') return []
  const [before, after] = [first, other].map(({ setting, run }) => ({
    partitions: setting.settings.partitions,
    run,
  }))
  return [dependsOnPartitioning(before, after, difference)]
}
