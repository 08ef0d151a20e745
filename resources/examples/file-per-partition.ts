// mapPartitionsWithIndex names one output file after each partition, so no two tasks write to the same file.
// See 40,000 visits become 4 files either way, and allAtOnce hold a whole partition in memory to do it.
import { appendFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Visit = { id: number; page: string }

export const partitions = 4

export function* data(): Iterable<Visit> {
  const below = seeded(1)
  for (let id = 1; id <= 40_000; id++) yield { id, page: `/items/${below(1_000)}` }
}

/** This folder is removed afterwards. Return one of your own to keep the files. */
export const beforeAll = (folder: string): string => folder

function writePart(
  folder: string,
  index: number,
  chunks: Iterable<Visit[]>,
): { file: string; bytes: number } {
  const path = join(folder, `part-${String(index).padStart(5, '0')}.jsonl`)
  // A task can run more than once, here as on Spark, so it starts its file afresh.
  writeFileSync(path, '')
  for (const chunk of chunks)
    appendFileSync(path, chunk.map((visit) => `${JSON.stringify(visit)}\n`).join(''))
  return { file: basename(path), bytes: statSync(path).size }
}

export const variants: Variants<Visit, undefined, string> = {
  allAtOnce: (rdd, ctx) =>
    rdd.mapPartitionsWithIndex((index, rows) => [writePart(ctx.prepared, index, [rows.toArray()])]),
  inChunks: (rdd, ctx) =>
    rdd.mapPartitionsWithIndex((index, rows) => [writePart(ctx.prepared, index, rows.grouped(500))]),
}
