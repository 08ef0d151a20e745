// Public logs, against the answers that Spark's History Server gives for them.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { METRICS, stageFigures } from '../../../engine/analysis/stage-figures.ts'
import { runSchema, type Stage, type Task } from '../../../engine/model/run.ts'
import { readLogs } from '../../../engine/recordings/event-log/read-logs.ts'
import { needs, sharedPath } from '../../support/needs.ts'

const pathOf = (name: string) => sharedPath('data', 'eventlogs', name)
const runOf = async (log: string) => (await readLogs(pathOf(log)))[0].run

function table(name: string): Record<string, string>[] {
  const [head, ...rows] = readFileSync(pathOf(name), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'))
  return rows.map((cells) => Object.fromEntries(head.map((key, i) => [key, cells[i]])))
}

/** Our metric; the server's name for it in a stage, and in a task or summary; and how many of its units make ours. */
const NAMES = [
  ['runMs', 'executorRunTime', 'executorRunTime'],
  ['cpuMs', 'executorCpuTime', 'executorCpuTime', 1e6],
  ['gcMs', 'jvmGcTime', 'jvmGcTime'],
  ['deserializeMs', 'executorDeserializeTime', 'executorDeserializeTime'],
  ['resultSerializationMs', 'resultSerializationTime', 'resultSerializationTime'],
  ['resultBytes', 'resultSize', 'resultSize'],
  ['spilledBytes', 'diskBytesSpilled', 'diskBytesSpilled'],
  ['memorySpilledBytes', 'memoryBytesSpilled', 'memoryBytesSpilled'],
  ['peakExecutionBytes', 'peakExecutionMemory', 'peakExecutionMemory'],
  ['inputBytes', 'inputBytes', 'inputMetrics.bytesRead'],
  ['inputRecords', 'inputRecords', 'inputMetrics.recordsRead'],
  ['outputBytes', 'outputBytes', 'outputMetrics.bytesWritten'],
  ['outputRecords', 'outputRecords', 'outputMetrics.recordsWritten'],
  ['fetchWaitMs', 'shuffleFetchWaitTime', 'shuffleReadMetrics.fetchWaitTime'],
  ['shuffleReadBytes', 'shuffleReadBytes', 'shuffleReadMetrics.readBytes'],
  ['shuffleReadRecords', 'shuffleReadRecords', 'shuffleReadMetrics.readRecords'],
  ['shuffleWriteBytes', 'shuffleWriteBytes', 'shuffleWriteMetrics.writeBytes'],
  ['shuffleWriteRecords', 'shuffleWriteRecords', 'shuffleWriteMetrics.writeRecords'],
  ['shuffleWriteMs', 'shuffleWriteTime', 'shuffleWriteMetrics.writeTime', 1e6],
  ['durationMs', '', 'duration'],
  ['schedulerDelayMs', '', 'schedulerDelay'],
  ['gettingResultMs', '', 'gettingResultTime'],
] as const

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the server's JSON
type Answer = any
const at = (answer: Answer, path: string) => path.split('.').reduce((value, key) => value?.[key], answer)
/** The server says 0 for what an old log does not hold. */
const inUnits = (value: number | undefined, scale = 1) => Math.round((value ?? 0) * scale)

function checkTask(stage: Stage, answer: Answer): void {
  const task = stage.tasks.find(({ spark }) => spark?.id === answer.taskId) as Task
  const status = { SUCCESS: 'ok', FAILED: 'failed', KILLED: 'killed' }[answer.status as string]
  expect([
    task.status,
    task.worker,
    task.spark?.index,
    task.spark?.attempt,
    !!task.spark?.speculative,
  ]).toEqual([status, answer.executorId, answer.index, answer.attempt, answer.speculative])
  const { shuffleReadMetrics: read, shuffleWriteMetrics: write } = answer.taskMetrics
  Object.assign(read, {
    readBytes: read.remoteBytesRead + read.localBytesRead,
    readRecords: read.recordsRead,
  })
  Object.assign(write, { writeBytes: write.bytesWritten, writeRecords: write.recordsWritten })
  for (const [name, , path, scale] of NAMES) {
    expect(inUnits(METRICS[name].read(task), scale), `${name} of task ${answer.taskId}`).toBe(
      at({ ...answer, ...answer.taskMetrics }, path),
    )
  }
}

function checkSummary(stage: Stage, answer: Answer): void {
  const { summary } = stageFigures(stage.tasks, answer.quantiles)
  for (const [name, , path, scale] of NAMES) {
    const ours = summary[name] ?? answer.quantiles.map(() => 0)
    expect(
      ours.map((value: number) => inUnits(value, scale)),
      name,
    ).toEqual(at(answer, path))
  }
}

function checkStage(stage: Stage, answer: Answer): void {
  const counts = ['ok', 'failed', 'killed'].map(
    (status) => stage.tasks.filter((task) => task.status === status).length,
  )
  expect([stage.name, stage.spark?.status, ...counts]).toEqual([
    answer.name,
    answer.status === 'COMPLETE' ? 'ok' : 'failed',
    answer.numCompleteTasks,
    answer.numFailedTasks,
    answer.numKilledTasks,
  ])
  for (const [name, key, , scale] of NAMES)
    if (key) expect(inUnits(stage.spark?.totals[name], scale), name).toBe(answer[key])
  for (const task of Object.values(answer.tasks ?? {})) checkTask(stage, task)
  if (answer.taskMetricsDistributions) checkSummary(stage, answer.taskMetricsDistributions)
}

test('every log opens with the tasks, outcomes and totals that its inventory counts', async (context) => {
  needs(context, 'shared')
  const logs = table('INVENTORY.tsv')
  expect(logs).toHaveLength(14)
  for (const row of logs) {
    const run = runSchema.parse(await runOf(row.log))
    const tasks = run.stages.flatMap((stage) => stage.tasks)
    const total = (name: string) => run.stages.reduce((sum, { spark }) => sum + (spark?.totals[name] ?? 0), 0)
    const reasons: Record<string, number> = {}
    for (const { status, spark } of tasks)
      if (status !== 'running')
        reasons[spark?.reason ?? 'Success'] = (reasons[spark?.reason ?? 'Success'] ?? 0) + 1
    expect(reasons, row.log).toEqual(
      Object.fromEntries(
        row.end_reasons
          .split(' ')
          .filter(Boolean)
          .map((pair) => [pair.split('=')[0], Number(pair.split('=')[1])]),
      ),
    )
    expect([run.spark?.version ?? '', run.spark?.ended], row.log).toEqual([row.spark, row.app_end === '1'])
    expect(
      [
        run.stages.length,
        tasks.length,
        ...['runMs', 'inputRecords', 'shuffleWriteBytes', 'spilledBytes'].map(total),
      ],
      row.log,
    ).toEqual(
      [
        row.stages_submitted,
        row.task_starts,
        row.run_ms,
        row.input_records,
        row.shuffle_write_bytes,
        row.disk_spill,
      ].map(Number),
    )
    expect([run.setups, run.order, run.peakLiveHeapBytes]).toEqual([undefined, undefined, undefined])
  }
})

test("task values, stage totals and quantiles equal the History Server's", async (context) => {
  needs(context, 'shared')
  const questions = table('MAPPING.tsv')
  expect(questions).toHaveLength(22)
  for (const { expectation, log, kind, stage_id } of questions) {
    const { stages } = await runOf(log)
    const stageOf = (id: unknown) => stages.find((stage) => stage.id === Number(id)) as Stage
    for (const answer of [JSON.parse(readFileSync(pathOf(expectation), 'utf8'))].flat()) {
      if (kind === 'taskSummary') checkSummary(stageOf(stage_id), answer)
      else if (kind === 'taskList') checkTask(stageOf(stage_id), answer)
      else if (answer.status === 'SKIPPED' || answer.status === 'PENDING')
        expect(stageOf(answer.stageId)).toBeUndefined()
      else checkStage(stageOf(answer.stageId), answer)
    }
  }
})
