// A pipeline on Partscope's engine. Job files import this, so it runs in the workers.
import { appendFileSync } from 'node:fs'
import type { Context, Rdd, Rows } from '../../engine/api.ts'
import type { Pair, Pipeline, Step } from './pipelines.ts'

/** Folds any value into a number, so that a step's whole result bears on the next step. */
function digest(value: unknown): number {
  return Buffer.from(JSON.stringify(value)).reduce((hash, byte) => (hash * 131 + byte) % 1_000_003, 0)
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0)
const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i)
const numbered = ([[key, value], id]: [Pair, number]): Pair => [key, digest([value, id])]

/** `for await` throughout, because any earlier step may have been async. */
async function* each(rows: Rows<Pair>, f: (pair: Pair) => Pair): AsyncGenerator<Pair> {
  for await (const pair of rows) yield f(pair)
}

function apply(rdd: Rdd<Pair>, step: Step, ctx: Context): Rdd<Pair> {
  const { n, partitions, flag } = step
  const fn = <F extends (...args: never[]) => unknown>(f: F): F =>
    step.async ? ((async (...args) => f(...args)) as F) : f
  const add = fn((a: number, b: number) => a + b)
  switch (step.name) {
    case 'map':
      return rdd.map(fn(([key, value]): Pair => [flag ? key : value % 7, value * 3 + n]))
    case 'filter':
      return rdd.filter(fn(([, value]) => (value % (n + 2) === 0) === flag))
    case 'flatMap':
      return rdd.flatMap(fn(([key, value]) => upTo(value % 3).map((i): Pair => [key, value + i])))
    case 'mapValues':
      return rdd.mapValues(fn((value) => value + n))
    case 'flatMapValues':
      return rdd.flatMapValues(fn((value) => upTo(value % 4)))
    case 'keyBy':
      return rdd.keyBy(fn((pair) => digest(pair) % 7)).mapValues(digest)
    case 'keys':
      return rdd.keys().map((key): Pair => [key, n])
    case 'values':
      return rdd.values().map((value): Pair => [value % 7, value])
    case 'sample':
      return n === 0 ? rdd.sample(flag, 0, n) : rdd.sample(false, 1, n)
    case 'broadcast': {
      const table = ctx.broadcast([n, 10, 200])
      return rdd.mapValues(fn((value) => value + table.value[value % 3]))
    }
    case 'cache':
      return rdd.cache()
    case 'mapPartitions':
      return rdd.mapPartitions((rows) => {
        let total = 0
        return each(rows, ([key, value]) => [key, (total += value)])
      }, flag)
    case 'mapPartitionsWithIndex':
      return rdd.mapPartitionsWithIndex(
        (index, rows) => each(rows, ([key, value]) => [key, value + index]),
        flag,
      )
    case 'glom':
      return rdd.glom().map((pairs): Pair => [pairs.length % 7, sum(pairs.map(digest))])
    case 'zipWithIndex':
      return rdd.zipWithIndex().map(numbered)
    case 'zipWithUniqueId':
      return rdd.zipWithUniqueId().map(numbered)
    case 'coalesce':
      return rdd.coalesce(partitions!)
    case 'union':
      return rdd.union(build(step.other!, ctx))
    case 'repartition':
      return rdd.repartition(partitions!)
    case 'sortBy':
      return rdd.sortBy(
        fn((pair) => [pair[1] % (n + 1), JSON.stringify(pair)]),
        flag,
        partitions,
      )
    case 'partitionBy':
      return rdd.partitionBy(partitions!)
    case 'reduceByKey':
      return rdd.reduceByKey(add, partitions)
    case 'aggregateByKey': {
      const append = fn((all: number[], value: number) => (all.push(value), all))
      const concat = fn((a: number[], b: number[]) => [...a, ...b])
      return rdd
        .aggregateByKey<number[]>([], append, concat, partitions)
        .mapValues((all) => sum(all.map(digest)))
    }
    case 'groupByKey':
      return rdd.groupByKey(partitions).mapValues((all) => sum(all.map(digest)))
    case 'distinct':
      return rdd.map(([key, value]): Pair => [key, value % 3]).distinct(partitions)
    case 'join':
      return rdd.join(build(step.other!, ctx), partitions).mapValues(digest)
    case 'preservesPartitioning':
      return rdd
        .mapPartitions((rows) => each(rows, ([, value]) => [value % 3, value]), n > 0)
        .reduceByKey(add, partitions)
        .map((pair) => pair)
  }
}

function build({ rows, slices, steps }: Pipeline, ctx: Context): Rdd<Pair> {
  return steps.reduce((rdd, step) => apply(rdd, step, ctx), ctx.parallelize(rows, slices))
}

/** One `[pipeline's index, records]` for each partition of each. Starting the engine costs more than running them. */
export function partitionsOfAll(pipelines: Pipeline[], ctx: Context): Rdd<unknown> {
  return pipelines
    .map((pipeline, index) =>
      build(pipeline, ctx)
        .glom()
        .map((records) => [index, records]),
    )
    .reduce((all, one) => all.union(one))
}

/** `foreach` and `foreachPartition` write what they see to `effectsPath`, a JSON line for each call. */
export function endedByAction(pipeline: Pipeline, ctx: Context, effectsPath: string): unknown {
  const rdd = build(pipeline, ctx)
  const write = (seen: unknown): void => appendFileSync(effectsPath, `${JSON.stringify(seen)}\n`)
  switch (pipeline.action) {
    case 'collect':
      return rdd.collect()
    case 'count':
      return rdd.count()
    case 'take':
      return rdd.take(pipeline.steps[0].n * 2 + 1)
    case 'reduce':
      return rdd.map(digest).reduce((a, b) => a + b)
    case 'aggregate':
      // A zero that is not neutral counts how often it is used.
      return rdd.aggregate(
        Number(pipeline.promised.counted),
        (total, pair) => total + digest(pair),
        (a, b) => a + b,
      )
    case 'foreach':
      return rdd.foreach(write)
    case 'foreachPartition':
      return rdd.foreachPartition(async (rows) => {
        const seen = []
        for await (const pair of rows) seen.push(pair)
        write([ctx.partitionIndex, seen])
      })
  }
}
