// What a log says of failures, heap and operators. The expected figures are read from the log's own lines, or are
// the History Server's.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { importLogs } from '../../../engine/commands/import-logs.ts'
import { root } from '../../../scripts/setup/root.js'
import { keyFigures } from '../../../src/renderer/comparison/wording.ts'
import { toMarkdown } from '../../../src/workbench/exporters/markdown.ts'
import { needs, sharedPath } from '../../support/needs.ts'

const logPath = (name: string) => sharedPath('data', 'eventlogs', name)
const open = (...paths: string[]) => importLogs(paths, {})
const Q72 = logPath('rapids/nds_q72_dataproc_2_2.zstd')

test('failures come first, and are counted by their reason', async (context) => {
  needs(context, 'shared')
  const path = logPath('apache-spark/app-20161115172038-0000')
  const failed = readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line.includes('"SparkListenerTaskEnd"') && line.includes('"Failed":true'))
  const { findings, summary } = await open(path)
  expect(findings[0]).toMatchObject({ code: 'task-failures', evidence: { tasks: failed.length } })
  expect(summary).toContain(`${failed.length} tasks`)
  // These tasks throw a RuntimeException.
  expect(findings[0].fix?.scala).not.toMatch(/memory/i)
})

test('executors that were killed for memory are named with that reason', async (context) => {
  needs(context, 'shared')
  const { findings, runs } = await open(sharedPath('cases', 'files', 'killed-for-memory.log'))
  expect(keyFigures(runs[0], runs)).toContainEqual(
    expect.objectContaining({ label: 'Task time', value: undefined }),
  )
  expect(findings[0]).toMatchObject({
    code: 'task-failures',
    message: expect.stringMatching(/memory/i),
    evidence: { tasks: 4 },
    fix: { scala: expect.stringContaining('repartition') },
  })
})

test('the headline names the costly stage, and the heap and the tables are kept', async (context) => {
  needs(context, 'shared')
  const comparison = await open(Q72)
  const [{ stages, spark }] = comparison.runs
  expect(comparison.summary).toContain('46%')
  expect(stages.flatMap(({ tasks }) => tasks).filter((task) => task.spark?.executorHeapBytes)).toHaveLength(
    581,
  )
  expect(spark?.sqlPlans.flatMap(({ nodes }) => nodes.map(({ table }) => table)).join()).toContain(
    'catalog_sales',
  )
  expect(toMarkdown(comparison)).toContain('46%')
})

test("heap peaks equal the History Server's", async (context) => {
  needs(context, 'shared')
  const answers = JSON.parse(
    readFileSync(logPath('expectations/stage_list_with_peak_metrics_expectation.json'), 'utf8'),
  )
  const [{ stages }] = (await open(logPath('apache-spark/app-20200706201101-0003'))).runs
  const peakOf = (id: number) => stages.find((stage) => stage.id === id)?.spark?.peakHeapBytes ?? 0
  expect(answers.map(({ stageId }) => peakOf(stageId))).toEqual(
    answers.map((one) => one.peakExecutorMetrics.JVMHeapMemory),
  )
})

test('two unrelated applications are not called faster or slower', async (context) => {
  needs(context, 'shared')
  expect((await open(Q72, logPath('apache-spark/local-1422981780767'))).verdicts[0].time).toBe('unclear')
})

test('a stage that a typed map dominates points to the tools that can see inside it', async () => {
  const { findings } = await open(join(root, 'resources', 'examples', 'typed-dataset', 'mapPartitions.gz'))
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'costly-function', message: expect.stringContaining('partscope spark') }),
  )
})
