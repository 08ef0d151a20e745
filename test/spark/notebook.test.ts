import { describe, expect, test } from 'vitest'
import { testConnectNotebook, testNotebook } from './notebook-suite.ts'
import { casePath, faultsOf, placeIn, programBench } from './programs.ts'
import { isSpark3, SPARK_TIMEOUT_MS } from './pyspark.ts'

testNotebook({})

// PySpark 3.5 comes without a Connect server.
if (!isSpark3) {
  describe('Spark Connect', () => {
    testConnectNotebook()

    test("a script's connections are counted", { timeout: SPARK_TIMEOUT_MS }, async (context) => {
      const { spark, http } = await programBench(context, ['http'])
      const result = await spark(casePath('connect.py'))
      expect([result.runs[0].error, result.runs[0].setups, await http.connections()]).toEqual([
        undefined,
        100,
        100,
      ])
      expect(faultsOf(result)).toEqual([
        `setup-per-record ${placeIn(casePath('connect.py'), 'requests.get')}`,
      ])
    })
  })
}
