import type { ProgramStep } from '../../model/program.ts'
import type { Run } from '../../model/run.ts'
import { countOf, formatCount, formatMs, listOf } from '../../model/units.ts'
import { workMsOf } from '../run-totals.ts'
import { atPlace, type Observation, type Rule } from './rule.ts'

/** A function is costly if its repeats take this long, and it takes either this long a record or most of the time. */
const MIN_MS = 200
const MIN_MS_PER_RECORD = 0.1
const MAIN_SHARE = 0.5
const MIN_MS_AS_MAIN_SHARE = 2000
/** Fewer requests than this are a look at the first rows, and no second pass. */
const MIN_CALLS = 20

const SCHEMA_FIX = `# Without a schema, Spark runs the function first to see what it gives.
df = rdd.toDF("id long, body string")`
const PLAN_FIX = `# Spark copies a UDF into each place that uses its result, unless it may give other results.
look_up = udf(look_up, "string").asNondeterministic()`

function inStep(run: Run, { name, place, records, repeated }: ProgramStep): Observation[] {
  if (!repeated) return []
  const { times, ms, calls, writes, actions, inference, inPlan } = repeated
  const isCostly =
    (ms >= MIN_MS && ms / repeated.records >= MIN_MS_PER_RECORD) ||
    (ms >= MIN_MS_AS_MAIN_SHARE && (ms * times) / (times - 1) >= MAIN_SHARE * workMsOf(run))
  if (!isCostly && !writes && calls < MIN_CALLS) return []
  const cause =
    inPlan && actions.length === 1
      ? `the plan of ${actions[0]} holds it more than once`
      : `it is not cached, and is needed by ${listOf(actions)}`
  const effects =
    calls > 0
      ? ` and made ${countOf(calls, 'call')} outside Spark${writes ? ', some of which change data' : ''}`
      : ''
  const isOnlyInference = inference && actions.length === 2
  const pyspark = inPlan && actions.length === 1 ? PLAN_FIX : isOnlyInference ? SCHEMA_FIX : undefined
  return [
    {
      message: `${run.variant} runs ${name}${atPlace(place)} up to ${formatCount(times)} times over a partition, because ${cause}. It saw ${countOf(records, 'record')} where once is ${formatCount(records - repeated.records)}. The repeats took ${formatMs(ms)}${effects}.${inference ? ' One of them only infers a schema.' : ''}`,
      evidence: { times, records, repeatedRecords: repeated.records, repeatedMs: ms, repeatedCalls: calls },
      chart: { row: 'source' },
      place,
      lostMs: ms,
      ...(pyspark && { fix: { pyspark } }),
    },
  ]
}

export const recomputed: Rule = {
  code: 'recomputed',
  title: 'The same work is done more than once',
  severity: 'slow',
  needs: ['recomputation'],
  check: (run) => run.steps?.flatMap((step) => inStep(run, step)),
  fix: {
    typescript: 'const enriched = rdd.mapPartitions(enrich).cache()',
    pyspark: 'enriched = rdd.mapPartitions(enrich).persist()  # before the first action',
    scala: 'val enriched = rdd.mapPartitions(enrich).persist() // before the first action',
  },
}
