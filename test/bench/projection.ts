import { median } from '../../engine/analysis/statistics.ts'
import { formatMs } from '../../engine/model/units.ts'
import { type Benchmark, compareJob, type Figure, jobFile } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'

const JOBS = [
  {
    name: 'a SQLite connection for each record',
    variant: 'map',
    rows: 10_000,
    source: `import Database from 'better-sqlite3'
      export const setup = () => new Database(':memory:'), teardown = (db) => db.close()
      export const transform = (order, db) => db.prepare('SELECT ? * ? AS total').get(order.price, order.quantity)`,
  },
  {
    name: 'a model parsed for each partition',
    variant: 'mapPartitions',
    rows: 500_000,
    source: `import { createHash } from 'node:crypto'
      const text = JSON.stringify(Array.from({ length: 200_000 }, (_, i) => Math.sin(i)))
      export const setup = () => JSON.parse(text)
      export const transform = (order, weights) => weights[createHash('md5').update(order.product).digest().readUInt16LE()]`,
  },
  {
    name: 'a shuffle of every row',
    variant: 'shuffle',
    rows: 1_000_000,
    source: `export const variants = {
      shuffle: (rdd) => rdd.keyBy((order) => order.day).partitionBy(8).mapValues((order) => JSON.stringify(order)),
    }`,
  },
]
const ROUNDS = 5

export const projection: Benchmark = async (bench) => {
  const figures: Figure[] = []
  for (const [index, { name, variant, rows, source }] of JOBS.entries()) {
    const request = { job: jobFile(bench, `projected-${index}`, source), variants: [variant], workers: 2 }
    const pairs: number[][] = []
    for (let round = 0; round < ROUNDS; round++) {
      const tenth = await compareJob(bench, {
        ...request,
        data: ordersCsv(bench, rows / 10),
        project: { rowFactor: 10 },
      })
      const full = await compareJob(bench, { ...request, data: ordersCsv(bench, rows), repeats: 3 })
      pairs.push([tenth.projection!.runs[0].wallMs, full.runs[0].wallMs!.median])
    }
    const [projected, measured] = [0, 1].map((side) => formatMs(median(pairs.map((pair) => pair[side]))))
    figures.push({
      name: `error of a projection from a tenth of the rows, with ${name}`,
      value: 100 * Math.abs(median(pairs.map(([tenth, full]) => tenth / full)) - 1),
      unit: '%',
      atMost: 15,
      detail: `${projected} projected, ${measured} measured`,
    })
  }
  return figures
}
