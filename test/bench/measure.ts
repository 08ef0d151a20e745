// What every benchmark is made of. A target is a ratio of two things measured in turns, in one run.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { median } from '../../engine/analysis/statistics.ts'
import { compare } from '../../engine/commands/compare.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { CompareRequest } from '../../engine/model/request.ts'
import { root } from '../../scripts/setup/root.js'

export interface Figure {
  name: string
  value: number
  unit: string
  /** One of the two is the target. */
  atMost?: number
  atLeast?: number
  /** The measurements behind the value. */
  detail: string
}

export interface Bench {
  /** Removed after the run. */
  folder: string
  /** A path for a file that several benchmarks may share; `make` runs only the first time. */
  file(name: string, make: (path: string) => void): string
}

export type Benchmark = (bench: Bench) => Promise<Figure[]>

export function freshFolder(bench: Bench): string {
  return mkdtempSync(join(bench.folder, 'fresh-'))
}

export function jobFile(bench: Bench, name: string, source: string): string {
  return bench.file(`${name}.mjs`, (path) => writeFileSync(path, source))
}

export const CURRENCY = 'export const transform = (order) => ({ ...order, eur: order.price * 0.92 })'

/** Source for `churn(seed, rounds)`: pure arithmetic that V8 cannot shorten, about 2 ns a round. */
export const CHURN = `function churn(x, rounds) { for (let i = 0; i < rounds; i++) x = Math.imul(x ^ (x >>> 15), 1540483477) + i | 0; return x }`

/** Measures the sides in turns, swapping their order each round, and gives each side's median. */
export async function inTurns(rounds: number, sides: (() => number | Promise<number>)[]): Promise<number[]> {
  const samples = sides.map((): number[] => [])
  for (let round = 0; round < rounds; round++) {
    const order = round % 2 === 0 ? [...sides.keys()] : [...sides.keys()].reverse()
    for (const side of order) samples[side].push(await sides[side]())
  }
  return samples.map(median)
}

/** Runs a script of `rivals/` in a process of its own, and gives the JSON that it prints. */
export function inProcess<T = number>(script: string, ...args: (string | number)[]): T {
  const path = join(import.meta.dirname, 'rivals', script)
  return JSON.parse(execFileSync(process.execPath, [path, ...args.map(String)], { encoding: 'utf8' })) as T
}

/** A comparison on the real engine. A run that did not finish is an error. */
export async function compareJob(bench: Bench, request: CompareRequest): Promise<Comparison> {
  const comparison = await compare(
    { budgetSeconds: 600, ...request },
    forkRuntime(root, join(bench.folder, 'home')),
  )
  const bad = comparison.runs.find(({ status }) => status !== 'ok')
  if (bad) throw new Error(bad.error?.message ?? `${bad.variant} was ${bad.status}`)
  return comparison
}
