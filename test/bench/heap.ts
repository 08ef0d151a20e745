import { formatBytes, MB } from '../../engine/model/units.ts'
import { type Benchmark, compareJob, CURRENCY, jobFile } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'

/** Each makes one of 102,400 values of 1 KB. */
const HOLDERS = {
  // An object of one field is 32 bytes; an array is 32, and 16 more before its 8-byte doubles; the list's slot is 8.
  objects: '({ values: new Array(117).fill(0.5) })',
  // 100 of 1 MB here, so that the objects around them are no part of the figure.
  Buffers: '(n % 1024 === 0 ? Buffer.alloc(1 << 20, 1) : 0)',
}

export const heap: Benchmark = async (bench) => {
  const request = { partitions: 1, workers: 1, repeats: 1 }
  const figures = []
  for (const [kind, value] of Object.entries(HOLDERS)) {
    const source = `export function* data() { for (let n = 0; n < 102_400; n++) yield n }
      export const transform = (n) => ${value}`
    const { runs } = await compareJob(bench, {
      ...request,
      job: jobFile(bench, kind, source),
      variants: ['mapPartitions-list'],
    })
    const bytes = runs[0].peakLiveHeapBytes!
    const name = `error in the live heap of a task that holds 100 MB of ${kind}`
    figures.push({
      name,
      value: Math.abs(bytes / MB - 100),
      unit: '%',
      atMost: 20,
      detail: `it read ${formatBytes(bytes)}`,
    })
  }
  const job = jobFile(bench, 'currency', CURRENCY)
  const { runs } = await compareJob(bench, {
    ...request,
    job,
    data: ordersCsv(bench, 1e6),
    variants: ['mapPartitions'],
  })
  const name = 'live heap of a task that streams 1M rows'
  return [
    ...figures,
    { name, value: runs[0].peakLiveHeapBytes! / MB, unit: ' MB', atMost: 10, detail: 'in one partition' },
  ]
}
