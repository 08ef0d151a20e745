// Listing must not slow down as the history grows.
import { formatBytes, formatMs } from '../../engine/model/units.ts'
import { PAGE_SIZE } from '../../src/renderer/history/listing.ts'
import { History } from '../../src/workbench/history/history.ts'
import { type Benchmark, compareJob, freshFolder, inTurns, jobFile } from './measure.ts'

const SIZES = [50, 5000]
const JOB = `export const data = () => Array.from({ length: 20000 }, (_, id) => ({ id }))
export const setup = () => new Map()
export const transform = (row) => ({ ...row, twice: row.id * 2 })`

export const history: Benchmark = async (bench) => {
  const real = await compareJob(bench, { job: jobFile(bench, 'history', JOB), repeats: 5 })
  const histories = SIZES.map(() => new History(freshFolder(bench)))
  for (const [side, size] of SIZES.entries()) {
    for (let at = 0; at < size; at++) {
      const createdAt = new Date(Date.parse(real.createdAt) - (size - at) * 60_000).toISOString()
      await histories[side].save({ ...real, id: at.toString(16).padStart(12, '0'), createdAt })
    }
    histories[side].close()
  }
  // A first visit to the tab: the file is opened, and a page is read and copied as if to the window.
  const [few, many] = await inTurns(
    101,
    histories.map((one) => async () => {
      const start = performance.now()
      const { entries } = structuredClone(await one.page({ search: '', offset: 0, limit: PAGE_SIZE }))
      const ms = performance.now() - start
      one.close()
      if (entries.length !== PAGE_SIZE) throw new Error(`The page has ${entries.length} entries.`)
      return ms
    }),
  )
  return [
    {
      name: 'Listing a history of 5,000 comparisons, against one of 50',
      value: many / few,
      unit: '×',
      atMost: 2,
      detail: `${formatMs(many)} against ${formatMs(few)} to open it and read the first page; each comparison is ${formatBytes(JSON.stringify(real).length)} of JSON`,
    },
  ]
}
