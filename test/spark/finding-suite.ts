// The table of findings that the thread engine is held to, in its Python spelling.
import { expect, test } from 'vitest'
import { CASES } from '../support/finding-cases.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import type { sharedSpark } from './shared-spark.ts'

/** They rest on the times of passes that last a fraction of a second. */
const TIMED_NOTES = ['no-gain']

export function testFindings(onSpark: ReturnType<typeof sharedSpark>, codes = Object.keys(CASES)): void {
  test.for(codes)(
    '%s is raised on Spark, and not for its twin',
    { timeout: SPARK_TIMEOUT_MS },
    async (code, context) => {
      const { head, faulty, twin, says, request } = CASES[code].python
      const source = `${head}variants = {\n    "it": lambda rdd, ctx: ${faulty},\n    "twin": lambda rdd, ctx: ${twin},\n}`
      const { findings, run } = await onSpark(context, source).compare({
        partitions: 4,
        ...CASES[code].request,
        ...request,
      })
      const of = (name: string) =>
        findings.filter((found) => found.variant === name && !TIMED_NOTES.includes(found.code))
      expect(of('it').find((found) => found.code === code)?.message ?? run.it.error?.message).toMatch(says)
      expect([run.twin.status, of('twin').map(({ message }) => message)]).toEqual(['ok', []])
    },
  )
}
