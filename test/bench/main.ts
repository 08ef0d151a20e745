// npm run bench [-- name…]. Run it on a machine that is doing nothing else.
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { againstSpark, probe } from './against-spark.ts'
import { eventLogs } from './event-logs.ts'
import { heap } from './heap.ts'
import { history } from './history.ts'
import { opening } from './opening.ts'
import { overhead } from './overhead.ts'
import { programs, recording, warm } from './programs.ts'
import { projection } from './projection.ts'
import { verdicts } from './verdicts.ts'
import { loading } from './loading.ts'
import type { Bench, Benchmark } from './measure.ts'
import { scaling } from './scaling.ts'
import { watching } from './spark-overhead.ts'
import { sparkProjection, sparkVerdicts } from './spark-verdicts.ts'
import { window } from './window.ts'

const benchmarks: Record<string, Benchmark> = {
  loading,
  scaling,
  overhead,
  spark: againstSpark,
  probe,
  watching,
  recording,
  programs,
  warm,
  logs: eventLogs,
  heap,
  projection,
  window,
  opening,
  history,
  verdicts,
  'spark-projection': sparkProjection,
  'spark-verdicts': sparkVerdicts,
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks)
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name))
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(benchmarks).join(', ')}.`)
  process.exit(2)
}

const folder = mkdtempSync(join(tmpdir(), 'partscope-bench-'))
const bench: Bench = {
  folder,
  file(name, make) {
    const path = join(folder, name)
    if (!existsSync(path)) make(path)
    return path
  },
}

console.log(`${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`)
try {
  for (const name of names) {
    console.log(`\n${name}`)
    for (const { name: what, value, unit, atMost, atLeast, detail } of await benchmarks[name](bench)) {
      const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity)
      const target = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`
      console.log(
        `  ${met ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(3))}${unit} (${target}${unit}; ${detail})`,
      )
      if (!met) process.exitCode = 1
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}
