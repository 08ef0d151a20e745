// Unchanged PySpark scripts: each runs once, as its own application, with the probe in its workers.
import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { analyse } from '../analysis/analyse.ts'
import { sitesOf } from '../analysis/sites.ts'
import { highest, sum } from '../analysis/statistics.ts'
import { finished, newDocument, thisMachine } from './document.ts'
import { readJobSource } from '../measuring/job-source.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled, InputError } from '../model/errors.ts'
import { isPythonFile } from '../model/file-kinds.ts'
import type { ScriptsRequest } from '../model/request.ts'
import type { Run, Stage } from '../model/run.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { makeScratchFolder } from '../processes/scratch.ts'
import { readLogs } from '../recordings/event-log/read-logs.ts'
import { followTasks } from '../backends/spark/submit/live-tasks.ts'
import type { ProbeCalls } from '../backends/spark/protocol.ts'
import { Submission } from '../backends/spark/submit/submission.ts'
import * as reported from '../recordings/task-reports.ts'

type Outcome = ProbeCalls['run_script']['result']

/** Stages of a later SparkContext, numbered and timed on from those of the earlier ones. */
function after(earlier: Stage[], stages: Stage[]): Stage[] {
  if (earlier.length === 0) return stages
  const [ids, ms] = [
    highest(earlier.map(({ id }) => id)) + 1,
    highest(earlier.map(({ spark }) => spark?.endMs ?? 0)),
  ]
  const later = <T extends { startMs: number; endMs: number }>(span: T): T => ({
    ...span,
    startMs: span.startMs + ms,
    endMs: span.endMs + ms,
  })
  return stages.map((stage) => ({
    ...stage,
    id: stage.id + ids,
    spark: stage.spark && later(stage.spark),
    tasks: stage.tasks.map(later),
  }))
}

async function runOf(variant: string, { contexts }: Outcome): Promise<Run> {
  const logs: Run[] = []
  const [stages, tasks]: [Stage[], reported.ReportedTask[]] = [[], []]
  for (const { logFolder, reports } of contexts) {
    // A context that could not start has left no log.
    const [log] = await readLogs(logFolder).catch((error) =>
      reports.length === 0 ? [] : Promise.reject(error as Error),
    )
    if (!log) continue
    logs.push(log.run)
    const own = after(stages, log.run.stages)
    for (const [index, pairs] of reported.reportedTasks(own, reports).entries()) {
      tasks.push(...pairs)
      const withMemory = pairs.map((pair) => ({
        ...reported.withCounts(pair),
        peakPythonResidentBytes: reported.peakOf(pair),
      }))
      stages.push(reported.withoutTraceback({ ...own[index], tasks: withMemory }))
    }
  }
  const reports = contexts.flatMap((context) => context.reports)
  const sites = sitesOf(reports.flatMap((report) => report.sites))
  const connecting = sites.filter(({ connection }) => connection).sort((a, b) => b.calls - a.calls)
  const peaks = tasks.flatMap((pair) => reported.peakOf(pair) ?? [])
  const busyMs = sum(logs.map(({ wallMs }) => wallMs?.median ?? 0))
  return {
    variant,
    status: 'ok',
    setups: reported.total(reports, ({ setups }) => setups),
    shuffledBytes: sum(logs.map(({ shuffledBytes = 0 }) => shuffledBytes)),
    wallMs: busyMs > 0 ? { median: busyMs, samples: [busyMs] } : undefined,
    peakPythonResidentBytes: peaks.length > 0 ? highest(peaks) : undefined,
    heap: reported.memoryOf(tasks, 'used'),
    spark: {
      settings: {},
      ...logs[0]?.spark,
      log: variant,
      ended: true,
      source: 'script',
      sqlPlans: logs.flatMap(({ spark }) => spark?.sqlPlans ?? []),
    },
    evidence: ['tasks', 'setups'],
    cores: logs[0]?.cores,
    sites,
    python: {
      perRecordSetups: sum(connecting.map(({ perRecordCalls = 0 }) => perRecordCalls)),
      setupPlace: connecting[0]?.place,
    },
    stages,
  }
}

function warningsOf({ variant, stages, status }: Run, { contexts }: Outcome): string[] {
  const unseen = [...new Set(contexts.flatMap(({ reports }) => reports.flatMap(({ unseen = [] }) => unseen)))]
  const lost = stages.some(({ tasks }) => tasks.some((task) => task.status !== 'ok'))
  return [
    status === 'ok' && stages.length === 0 && `${variant} ran no Spark job, so there is nothing to show.`,
    unseen.length > 0 &&
      `${variant} uses ${unseen.join(' and ')}, whose connections are made outside Python and are not counted.`,
    lost && `In ${variant}, the connections and memory of tasks that did not succeed are not counted.`,
  ].filter((warning) => warning !== false)
}

function namesOf(paths: string[]): string[] {
  const spellings = [
    paths.map((path) => basename(path)),
    paths.map((path) => `${basename(dirname(path))}/${basename(path)}`),
  ]
  return (
    spellings.find((names) => new Set(names).size === names.length) ??
    spellings[0].map((name, index) => `${name} (${index + 1})`)
  )
}

/** One run for each script, with the first as the baseline. After Cancel it gives what had been measured. */
export async function watchPrograms(
  request: ScriptsRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const { scripts: paths, arguments: words = [] } = request
  const createdAt = new Date()
  const names = namesOf(paths)
  const scripts = paths.map((path, index) => {
    if (!isPythonFile(path))
      throw new InputError(`${basename(path)} is not a PySpark script: that is a .py file.`)
    return { name: names[index], path, source: readJobSource(path) }
  })
  const [runs, warnings]: [Run[], string[]] = [[], []]
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  try {
    for (const { name, path } of scripts) {
      if (observer.signal?.aborted) break
      const onProgress = (fraction: number): void =>
        observer.onProgress?.({ phase: 'running', variant: name, pass: 'only', repeat: 0, fraction })
      onProgress(0)
      const spark = await Submission.start(
        'run_script.py',
        { name: basename(path), scratchFolder },
        request,
        runtime,
        observer,
      )
      const folder = mkdtempSync(join(scratchFolder, 'script-'))
      const stopFollowing = followTasks(join(folder, 'events-0'), (tasks) =>
        observer.onTasks?.({ variant: name, pass: 1, tasks }),
      )
      const outcome = await spark
        .call('run_script', { path, arguments: words, folder }, { doing: name, onProgress })
        .catch((error: Error): Outcome => {
          if (runs.length === 0) throw error
          return {
            contexts: [],
            failure: error instanceof Cancelled ? undefined : { message: error.message },
          }
        })
        .finally(() => (stopFollowing(), spark.close()))
      const run = await runOf(name, outcome)
      if (outcome.failure)
        Object.assign(run, {
          status: 'failed',
          error: reported.pythonError(name, outcome.failure, spark.secrets),
        })
      else if (observer.signal?.aborted) run.status = 'stopped'
      runs.push(run)
      warnings.push(...warningsOf(run, outcome))
    }
  } finally {
    await rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 })
  }
  if (observer.signal?.aborted && runs.every(({ stages }) => stages.length === 0)) throw new Cancelled()
  const analysis = analyse(runs)
  return finished({
    ...newDocument(createdAt),
    ...analysis,
    scripts: scripts.slice(0, runs.length),
    machine: thisMachine(),
    warnings: [...warnings, ...analysis.warnings],
  })
}
