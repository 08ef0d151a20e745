// One run of an unchanged program, as an application of its own.
import { mkdtempSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Cancelled } from '../../model/errors.ts'
import { isPythonFile } from '../../model/file-kinds.ts'
import type { SourceFile } from '../../model/program.ts'
import type { ScriptsRequest } from '../../model/request.ts'
import type { Run } from '../../model/run.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import { readLogs } from '../../recordings/event-log/read-logs.ts'
import type { ProgramFacts } from '../../recordings/probe-report.ts'
import { programRun } from '../../recordings/program/program-run.ts'
import { pythonError } from '../../recordings/task-reports.ts'
import { onTheJvm } from './jvm/jvm-run.ts'
import { jvmPrograms } from './jvm/language.ts'
import type { ProgramCall } from './language.ts'
import { pythonPrograms } from './python/language.ts'
import { followTasks } from './submit/live-tasks.ts'
import { Submission } from './submit/submission.ts'

export interface ProgramTurn {
  scratchFolder: string
  comparesOutput: boolean
  repeat: number
  /** Nothing has been measured yet, so a Spark that cannot start is an error, and not a failed run. */
  isFirst: boolean
  rewrites?: ProgramCall['rewrites']
}

function dependencyFlags({ pyFiles, jars, packages }: ScriptsRequest): string[] {
  return Object.entries({ '--py-files': pyFiles, '--jars': jars, '--packages': packages }).flatMap(
    ([flag, values]) => (values?.length ? [flag, values.join(',')] : []),
  )
}

/** A context that could not start has left no log. */
async function logOf({ logFolder, reports }: ProgramFacts['contexts'][number]): Promise<Run | undefined> {
  if (logFolder === undefined) return undefined
  const logs = await readLogs(logFolder).catch((error: Error) =>
    reports.length === 0 ? [] : Promise.reject(error),
  )
  return logs.at(0)?.run
}

export async function runProgram(
  file: SourceFile,
  { scratchFolder, comparesOutput, repeat, isFirst, rewrites = [] }: ProgramTurn,
  request: ScriptsRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Run> {
  const { name, path } = file
  const program = await (isPythonFile(path) ? pythonPrograms : jvmPrograms)({
    file,
    request,
    runtime,
    observer,
  })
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
  const spark = await Submission.start(program.entry, launch, request, observer)
  const folder = mkdtempSync(join(scratchFolder, 'script-'))
  const stopFollowing = followTasks(join(folder, 'events-0'), (tasks) =>
    observer.onTasks?.({ variant: name, pass: repeat + 1, tasks }),
  )
  const facts = await program
    .run({ spark, folder, comparesOutput, rewrites, calling: { doing: name, onProgress } })
    .catch((error: Error): ProgramFacts => {
      if (isFirst) throw error
      return { contexts: [], failure: error instanceof Cancelled ? undefined : { message: error.message } }
    })
    .finally(() => (stopFollowing(), spark.close()))
  const seen = programRun(name, facts, await Promise.all(facts.contexts.map(logOf)))
  const run = facts.jvm ? onTheJvm(seen) : seen
  if (facts.failure)
    return { ...run, status: 'failed', error: pythonError(name, facts.failure, spark.secrets) }
  return observer.signal?.aborted ? { ...run, status: 'stopped' } : run
}
