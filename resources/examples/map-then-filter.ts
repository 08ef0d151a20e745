// 100,000 log lines are parsed, and only the server errors are kept.
// See map return null for the rest and need a filter after it, where one mapPartitions gives the same output.
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Failure = { path: string; status: number }

export const partitions = 8

export function* data(): Iterable<string> {
  const below = seeded(1)
  const statuses = [200, 200, 200, 304, 404, 500, 503]
  for (let n = 0; n < 100_000; n++) yield `GET /items/${below(1_000)} ${statuses[below(statuses.length)]}`
}

function failureIn(line: string): Failure | null {
  const [, path, status] = line.split(' ')
  return Number(status) >= 500 ? { path, status: Number(status) } : null
}

export const variants: Variants<string> = {
  mapThenFilter: (rdd) => rdd.map(failureIn).filter((failure) => failure !== null),

  oneStep: (rdd) =>
    rdd.mapPartitions(function* (lines) {
      for (const line of lines) {
        const failure = failureIn(line)
        if (failure) yield failure
      }
    }),
}
