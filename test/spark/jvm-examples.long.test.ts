import { expect, test } from 'vitest'
import { mainPlanOf } from '../../engine/analysis/stage-figures.ts'
import { programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

test(
  'the JVM examples show what their descriptions promise',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    const { json } = await programBench(context)
    const compare = (name: string) =>
      json('compare', `example:jvm/${name}`, '--repeats', '1', '--budget', '300')
    const held = await compare('LazyOrList.scala')
    expect(held.runs.map(({ error, peakLiveHeapBytes }) => error?.kind ?? peakLiveHeapBytes)).toEqual([
      0,
      'heap-limit',
    ])
    expect(held.findings[0]).toMatchObject({ code: 'materialized-partition', variant: 'asList' })

    const totals = await compare('TotalsByKey.java')
    expect(totals.runs.map(({ shuffledRecords }) => shuffledRecords)).toEqual([40_000, 80])
    expect(totals.verdicts[0].output).toMatch(/identical|reordered/)

    const typed = await compare('TypedMap.scala')
    const functions = typed.runs.map(
      (run) => new Set(mainPlanOf(run)?.nodes.flatMap(({ codegen }) => codegen ?? [])).size,
    )
    expect([functions[1] - functions[0], typed.verdicts[0].output]).toEqual([1, 'identical'])
  },
)
