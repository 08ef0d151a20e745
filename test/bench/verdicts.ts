// Whole comparisons with default settings, of variants whose true ratio is known.
import { median } from '../../engine/analysis/statistics.ts'
import { formatMs } from '../../engine/model/units.ts'
import { type Benchmark, compareJob, jobFile } from './measure.ts'

/** Everyday work on one order. Each gives a number or a short text. */
const WORK = {
  json: '(order) => JSON.parse(JSON.stringify(order)).price',
  words: '(order) => order.note.toLowerCase().split(/\\W+/).filter((word) => word.length > 3).length',
  hash: "(order) => createHash('sha1').update(order.note).digest('hex')",
  dates: '(order) => new Date(1.7e12 + order.id * 36e5).toISOString()',
  money: '(order) => euros.format(order.price)',
}

// The longer variant does the same work on a tenth of the records again, so its output differs but its time is judged.
const sourceOf = (work: string) => `import { createHash } from 'node:crypto'
const euros = new Intl.NumberFormat('de-DE', { style: 'currency', currency: 'EUR' })
export const data = () => Array.from({ length: 40_000 }, (_, id) => ({ id, price: id / 7, note: 'Order ' + id + ' was left with a neighbour, as asked' }))
const work = ${work}
const copies = (extra) => (rdd) => rdd.flatMap((order) => (order.id % 10 < extra ? [order, order] : [order])).map(work).count()
export const variants = { usual: copies(0), longer: copies(1) }`

export const verdicts: Benchmark = async (bench) => {
  async function tally(variants: string[], each: number) {
    const said = { faster: 0, slower: 0, same: 0, unclear: 0 }
    const times: number[] = []
    for (const [name, work] of Object.entries(WORK)) {
      const job = jobFile(bench, name, sourceOf(work))
      for (let i = 0; i < each; i++) {
        const start = performance.now()
        said[(await compareJob(bench, { job, variants, budgetSeconds: undefined })).verdicts[0].time]++
        times.push(performance.now() - start)
      }
    }
    const counts = Object.entries(said).map(([time, count]) => `${count} ${time}`)
    return { ...said, detail: `${counts.join(', ')}; ${formatMs(median(times))} for each` }
  }
  const itself = await tally(['usual', 'usual'], 20)
  const apart = await tally(['longer', 'usual'], 4)
  return [
    {
      name: 'a variant called faster or slower than itself',
      value: itself.faster + itself.slower,
      unit: ' of 100',
      atMost: 2,
      detail: itself.detail,
    },
    {
      name: 'a variant called the same as itself',
      value: itself.same,
      unit: ' of 100',
      atLeast: 70,
      detail: itself.detail,
    },
    {
      name: '10% more records found to be slower',
      value: apart.faster,
      unit: ' of 20',
      atLeast: 18,
      detail: apart.detail,
    },
  ]
}
