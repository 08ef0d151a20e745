import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parseJsonLines } from '../support/cli.ts'
import { job } from '../support/jobs.ts'
import { withLongTests } from '../support/long.ts'
import { needs } from '../support/needs.ts'
import { ACTIONS, KEYS, type Pipeline, type Promised, randomPipeline, RULES } from './pipelines.ts'
import { askSpark, SPARK_TIMEOUT_MS } from './pyspark.ts'

const PIPELINES = 210
const BATCH = 35

const seeds = process.env.PARTSCOPE_SEEDS?.split(',').map(Number) ?? [
  ...Array(withLongTests ? PIPELINES : PIPELINES / 2).keys(),
]

function jobOf(variant: string): ReturnType<typeof job> {
  return job(`
    import { endedByAction, partitionsOfAll } from ${JSON.stringify(join(import.meta.dirname, 'engine-pipeline.ts'))}
    export const data = [0]
    export const variants = { it: (_, ctx) => ${variant} }`)
}

async function act(pipeline: Pipeline): Promise<unknown[]> {
  const effects = job().write('effects', '')
  const output = await jobOf(`endedByAction(${JSON.stringify(pipeline)}, ctx, ${JSON.stringify(effects)})`)
    .output('it')
    .catch((error: Error) => [
      error.message.includes('at least one record') ? 'refused as empty' : error.message,
    ])
  return [...output, ...parseJsonLines(readFileSync(effects, 'utf8'))]
}

interface Results {
  partitions: unknown[][][]
  acted: (unknown[] | null)[]
}

async function onEngine(pipelines: Pipeline[]): Promise<Results> {
  const results: Results = { partitions: pipelines.map(() => []), acted: [] }
  for (let start = 0; start < pipelines.length; start += BATCH) {
    const batch = JSON.stringify(pipelines.slice(start, start + BATCH))
    const tagged = (await jobOf(`partitionsOfAll(${batch}, ctx)`).output('it')) as [number, unknown[]][]
    for (const [index, records] of tagged) results.partitions[start + index].push(records)
  }
  for (const pipeline of pipelines) results.acted.push(pipeline.action ? await act(pipeline) : null)
  return results
}

function comparable(records: unknown[], ordered: boolean): string[] {
  const texts = records.map((record) => JSON.stringify(record))
  return ordered ? texts : texts.sort()
}

function promisedPart(partitions: unknown[][], { placed, ordered, counted }: Promised): unknown {
  const groups = placed ? partitions : [partitions.flat()]
  return { count: counted && partitions.length, records: groups.map((group) => comparable(group, ordered)) }
}

function promisedOutcome(acted: unknown[] | null, { action, promised }: Pipeline): unknown {
  if (action !== 'foreachPartition')
    return acted && comparable(acted, promised.ordered && action !== 'foreach')
  const calls = (acted as [number, unknown[]][]).toSorted(([a], [b]) => a - b)
  return promisedPart(
    calls.map(([, records]) => records),
    promised,
  )
}

test('the random pipelines use every step and action, on awkward inputs too', () => {
  const pipelines = Array.from({ length: PIPELINES }, (_, seed) => randomPipeline(seed))
  const filled = pipelines.filter(({ rows }) => rows.length > 0)
  const steps = filled.flatMap(({ steps }) => steps)
  for (const name of Object.keys(RULES)) {
    expect(steps.filter((step) => step.name === name).length, name).toBeGreaterThanOrEqual(5)
  }
  for (const name of ['reduceByKey', 'aggregateByKey', 'groupByKey', 'distinct', 'sortBy', 'join']) {
    const defaults = steps.filter((step) => step.name === name).map((step) => step.partitions === undefined)
    expect(new Set(defaults), name).toEqual(new Set([true, false]))
  }
  expect(new Set(filled.flatMap(({ action }) => action ?? []))).toEqual(new Set(ACTIONS))
  expect(new Set(filled.flatMap(({ rows }) => rows.map(([key]) => key)))).toEqual(new Set(KEYS))
  expect(filled.length).toBeLessThan(pipelines.length)
  expect(filled.some(({ rows, slices }) => rows.length < slices)).toBe(true)
  expect(steps.some((step) => step.async)).toBe(true)
})

test('random pipelines give what PySpark gives', { timeout: SPARK_TIMEOUT_MS }, async (context) => {
  needs(context, 'java', 'python')
  const pipelines = seeds.map(randomPipeline)
  const [spark, ours] = await Promise.all([
    askSpark<Results>('pyspark_pipeline.py', { keys: KEYS, pipelines }),
    onEngine(pipelines),
  ])
  for (const [i, pipeline] of pipelines.entries()) {
    const outcome = ({ partitions, acted }: Results): unknown => ({
      partitions: promisedPart(partitions[i], pipeline.promised),
      acted: promisedOutcome(acted[i], pipeline),
    })
    const label = `PARTSCOPE_SEEDS=${seeds[i]}: ${pipeline.steps.map(({ name }) => name).join(', ')}`
    expect.soft(outcome(ours), label).toEqual(outcome(spark))
  }
})
