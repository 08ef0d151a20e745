// Prints the milliseconds that uDSV takes to parse a CSV, already in memory, to typed objects: the best of three.
import { readFileSync } from 'node:fs'
import { inferSchema, initParser } from 'udsv'

const text = readFileSync(process.argv[2], 'utf8')
const times = [0, 1, 2].map(() => {
  const start = performance.now()
  const schema = inferSchema(text)
  // Partscope gives dates as text, so uDSV is spared making a Date of each.
  for (const column of schema.cols) if (column.type === 'd') column.type = 's'
  initParser(schema).typedObjs(text)
  return performance.now() - start
})
console.log(Math.min(...times))
