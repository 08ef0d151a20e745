import { closeSync, openSync, writeFileSync } from 'node:fs'
import { seeded } from '../../resources/examples/seeded.ts'
import type { Bench } from './measure.ts'

const COUNTRIES = ['Germany', 'France', 'United Kingdom', 'Spain', 'Italy', 'Poland', 'Sweden', 'Portugal']

/** Six columns: a rising id, a date, one of 50,000 products, one of 8 countries, a quantity and a price. */
export function ordersCsv(bench: Bench, rows: number): string {
  return bench.file(`orders-${rows}.csv`, (path) => {
    const below = seeded(7)
    const days = Array.from({ length: 730 }, (_, day) =>
      new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10),
    )
    const file = openSync(path, 'w')
    let text = 'id,day,product,country,quantity,price\n'
    for (let id = 1; id <= rows; id++) {
      const price = (below(100_000) / 100).toFixed(2)
      text += `${id},${days[below(730)]},P${below(50_000)},${COUNTRIES[below(8)]},${1 + below(20)},${price}\n`
      if (text.length < 1e6 && id < rows) continue
      writeFileSync(file, text)
      text = ''
    }
    closeSync(file)
  })
}
