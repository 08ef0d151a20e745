// The engine follows Scala where PySpark has its own rules, so here the oracle is the JVM behind PySpark.
import { expect, test } from 'vitest'
import type { RddNode } from '../../engine/backends/threads/rdd/node.ts'
import { parallelize } from '../../engine/backends/threads/rdd/partition-layout.ts'
import { Rdd } from '../../engine/backends/threads/rdd/rdd.ts'
import { job, outputOf } from '../support/jobs.ts'
import { needs } from '../support/needs.ts'
import { KEYS, seeded } from './pipelines.ts'
import { askSpark, SPARK_TIMEOUT_MS } from './pyspark.ts'

const DOUBLES = [1.5, -0.25, 0.1, 1e-300, 1e300, 2 ** 60, 2 ** 63, -(2 ** 63), 2 ** 100]
const SCALARS = [...KEYS, ...DOUBLES, true, false, 2 ** 53 - 1, 1 - 2 ** 53]
const keys = [...SCALARS, ...SCALARS.map((key) => [key, 'a']), ...SCALARS.map((key) => [1, key, key])]
const placement = [2, 7, 8, 31].map((partitions) => ({ keys, partitions }))

const layout: { length: number; slices: number; operator?: string; partitions?: number }[] = [
  ...[0, 2, 10, 23].flatMap((length) => [1, 4, 7].map((slices) => ({ length, slices }))),
  ...['repartition', 'coalesce'].flatMap((operator) =>
    [1, 2, 3, 5, 8, 10, 13].map((partitions) => ({ length: 30, slices: 11, operator, partitions })),
  ),
  { length: 270, slices: 270, operator: 'repartition', partitions: 3 },
]

const take = [
  { length: 100, slices: 10, records: 5 },
  { length: 100, slices: 20, records: 12 },
  { length: 60, slices: 30, records: 33 },
  { length: 2, slices: 40, records: 1 },
  { length: 7, slices: 40, records: 3 },
  { length: 3, slices: 8, records: 10 },
]

const OPERATORS = [
  'partitionBy',
  'groupByKey',
  'distinct',
  'join',
  'union',
  'coalesce',
  'repartition',
] as const
/** A number is an input with that many partitions. */
type Plan = number | { operator: (typeof OPERATORS)[number]; input: Plan; other?: Plan; partitions?: number }

function randomPlan(draw: (below: number) => number, depth: number): Plan {
  // 19, 20 and 21 lie around ten times 2, where Scala stops reusing a partitioner.
  const count = (): number => [2, 2, 2, 3, 19, 20, 21][draw(7)]
  if (depth === 0) return count()
  const operator = OPERATORS[draw(OPERATORS.length)]
  const mayDefault = ['groupByKey', 'distinct', 'join'].includes(operator)
  return {
    operator,
    input: randomPlan(draw, depth - 1),
    other: operator === 'join' || operator === 'union' ? randomPlan(draw, draw(depth)) : undefined,
    partitions: operator === 'union' || (mayDefault && draw(3) > 0) ? undefined : count(),
  }
}

const shape: Plan[] = [
  ...Array.from({ length: 200 }, (_, seed) => randomPlan(seeded(seed), 1 + (seed % 4))),
  ...[19, 20, 21].map((other): Plan => ({
    operator: 'join',
    input: { operator: 'partitionBy', input: 3, partitions: 2 },
    other,
  })),
]

function planned(plan: Plan): Rdd<unknown> {
  if (typeof plan === 'number') return new Rdd(parallelize([], plan))
  const { operator, input, other, partitions } = plan
  return operator === 'join' || operator === 'union'
    ? planned(input)[operator](planned(other!), partitions)
    : planned(input)[operator](partitions!)
}

function shufflesBefore({ parents, needs = [] }: RddNode): number {
  const inputs = [...parents, ...needs.map(({ node }) => node)]
  return inputs.reduce((total, input) => total + shufflesBefore(input), needs.length)
}

interface Answers {
  placement: number[][]
  layout: number[][][]
  shape: unknown[]
  take: number[][]
}

let asked: Promise<Answers> | undefined

function againstScala(name: string, check: (scala: Answers) => void | Promise<void>): void {
  test(name, { timeout: SPARK_TIMEOUT_MS }, async (context) => {
    needs(context, 'java', 'python')
    await check(await (asked ??= askSpark<Answers>('scala_rules.py', { placement, layout, shape, take })))
  })
}

const numbers = (length: number, slices: number): string =>
  `ctx.parallelize(Array(${length}).keys(), ${slices})`

againstScala('keys land where HashPartitioner puts them', async (scala) => {
  for (const [i, { partitions }] of placement.entries()) {
    const pairs = `ctx.parallelize(${JSON.stringify(keys.map((key, index) => [key, index]))}, 2)`
    const groups = (await outputOf(
      [0],
      1,
      `${pairs}.partitionBy(${partitions}).values().glom()`,
    )) as number[][]
    expect(
      keys.map((key, k) => `${JSON.stringify(key)} in ${groups.findIndex((group) => group.includes(k))}`),
    ).toEqual(keys.map((key, k) => `${JSON.stringify(key)} in ${scala.placement[i][k]}`))
  }
})

againstScala("parallelize, repartition and coalesce make Scala's partitions", async (scala) => {
  const rdds = layout.map(({ length, slices, operator, partitions }, i) => {
    const step = operator ? `.${operator}(${partitions})` : ''
    return `${numbers(length, slices)}${step}.glom().map((all) => [${i}, all.sort((a, b) => a - b)])`
  })
  const tagged = (await outputOf([0], 1, `[${rdds.join()}].reduce((a, b) => a.union(b))`)) as [
    number,
    number[],
  ][]
  for (const [i, example] of layout.entries()) {
    const ours = tagged.filter(([tag]) => tag === i).map(([, records]) => records)
    expect(ours, JSON.stringify(example)).toEqual(scala.layout[i])
  }
})

againstScala("plans have Scala's partition counts, partitioners and shuffles", (scala) => {
  for (const [i, plan] of shape.entries()) {
    const node = Rdd.nodeOf(planned(plan), 'plan')
    const ours = {
      partitions: node.partitions,
      partitioned: !!node.partitioner,
      shuffles: shufflesBefore(node),
    }
    expect(ours, JSON.stringify(plan)).toEqual(scala.shape[i])
  }
})

againstScala('take scans as many partitions in each round as Scala', async (scala) => {
  const variants = take.map(
    ({ length, slices, records }, i) => `take${i}: (_, ctx) => ${numbers(length, slices)}.take(${records})`,
  )
  const { runs } = await job(
    `export const data = [0]\nexport const variants = { ${variants.join()} }`,
  ).compare()
  expect(runs.map(({ stages }) => stages.map(({ tasks }) => tasks.length))).toEqual(scala.take)
})
