// One run of an unchanged PySpark script, as an application of its own.
import { mkdtempSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Cancelled } from '../../../model/errors.ts'
import type { SourceFile } from '../../../model/program.ts'
import type { ScriptsRequest } from '../../../model/request.ts'
import type { Run } from '../../../model/run.ts'
import type { Runtime, RunObserver } from '../../../processes/runtime.ts'
import { readLogs } from '../../../recordings/event-log/read-logs.ts'
import type { ProgramFacts } from '../../../recordings/probe-report.ts'
import { programRun } from '../../../recordings/program/program-run.ts'
import { pythonError } from '../../../recordings/task-reports.ts'
import { followTasks } from '../submit/live-tasks.ts'
import { Submission } from '../submit/submission.ts'

export interface ProgramTurn {
  scratchFolder: string
  comparesOutput: boolean
  repeat: number
  /** Nothing has been measured yet, so a Spark that cannot start is an error, and not a failed run. */
  isFirst: boolean
  /** Run in the place of these files, which stay as they are. */
  rewrites?: { path: string; original: Buffer; rewrite: Buffer }[]
}

export function dependencyFlags({ pyFiles, jars, packages }: ScriptsRequest): string[] {
  return Object.entries({ '--py-files': pyFiles, '--jars': jars, '--packages': packages }).flatMap(
    ([flag, values]) => (values?.length ? [flag, values.join(',')] : []),
  )
}

/** A context that could not start has left no log. */
async function logOf({ logFolder, reports }: ProgramFacts['contexts'][number]): Promise<Run | undefined> {
  const logs = await readLogs(logFolder ?? '').catch((error: Error) =>
    reports.length === 0 ? [] : Promise.reject(error),
  )
  return logs.at(0)?.run
}

export async function runScript(
  { name, path }: SourceFile,
  { scratchFolder, comparesOutput, repeat, isFirst, rewrites = [] }: ProgramTurn,
  request: ScriptsRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Run> {
  const onProgress = (fraction: number): void =>
    observer.onProgress?.({
      phase: 'running',
      variant: name,
      pass: (request.repeats ?? 1) > 1 ? 'timed' : 'only',
      repeat,
      fraction,
    })
  onProgress(0)
  const launch = { name: basename(path), scratchFolder, flags: dependencyFlags(request) }
  const spark = await Submission.start('run_script.py', launch, request, runtime, observer)
  const folder = mkdtempSync(join(scratchFolder, 'script-'))
  const stopFollowing = followTasks(join(folder, 'events-0'), (tasks) =>
    observer.onTasks?.({ variant: name, pass: repeat + 1, tasks }),
  )
  const values = {
    path,
    arguments: request.arguments ?? [],
    folder,
    compares_output: comparesOutput,
    rewrites: rewrites.map(({ path, original, rewrite }) => ({
      path,
      original: original.toString('base64'),
      rewrite: rewrite.toString('base64'),
    })),
  }
  const facts = await spark
    .call('run_script', values, { doing: name, onProgress })
    .catch((error: Error): ProgramFacts => {
      if (isFirst) throw error
      return { contexts: [], failure: error instanceof Cancelled ? undefined : { message: error.message } }
    })
    .finally(() => (stopFollowing(), spark.close()))
  const run = programRun(name, facts, await Promise.all(facts.contexts.map(logOf)))
  if (facts.failure)
    return { ...run, status: 'failed', error: pythonError(name, facts.failure, spark.secrets) }
  return observer.signal?.aborted ? { ...run, status: 'stopped' } : run
}
