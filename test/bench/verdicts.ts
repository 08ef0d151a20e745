// Whole comparisons with default settings, of variants whose true ratio is known.
import { median } from '../../engine/analysis/statistics.ts'
import { formatMs } from '../../engine/model/units.ts'
import { type Benchmark, CHURN, compareJob, jobFile } from './measure.ts'

const COMPARISONS = 40

export const verdicts: Benchmark = async (bench) => {
  const job = jobFile(
    bench,
    'known-ratio',
    // Many short calls, which V8 compiles fully within the warm-up. A few long ones stay in slower tiers by chance,
    // and their true ratio is then not 20%.
    `${CHURN}
    export const data = Array.from({ length: 20_000 }, (_, i) => i)
    const churning = (rounds) => (rdd) => rdd.map((n) => (churn(n, rounds) === 1 ? -n : n))
    export const variants = { usual: churning(500), longer: churning(600) }`,
  )
  async function tally(variants: string[]) {
    const said = { faster: 0, slower: 0, same: 0, unclear: 0 }
    const times: number[] = []
    for (let i = 0; i < COMPARISONS; i++) {
      const start = performance.now()
      said[(await compareJob(bench, { job, variants, budgetSeconds: undefined })).verdicts[0].time]++
      times.push(performance.now() - start)
    }
    const counts = Object.entries(said).map(([time, count]) => `${count} ${time}`)
    return { ...said, detail: `${counts.join(', ')}; ${formatMs(median(times))} for each` }
  }
  const itself = await tally(['usual', 'usual'])
  const apart = await tally(['longer', 'usual'])
  const unit = ` of ${COMPARISONS}`
  return [
    {
      name: 'a variant called faster or slower than itself',
      value: itself.faster + itself.slower,
      unit,
      atMost: 2,
      detail: itself.detail,
    },
    { name: 'a true 20% difference found', value: apart.faster, unit, atLeast: 36, detail: apart.detail },
  ]
}
