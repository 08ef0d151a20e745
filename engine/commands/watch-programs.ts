// Unchanged programs: each runs as its own application, with the probe in its workers.
import { basename, dirname } from 'node:path'
import { analyse } from '../analysis/analyse.ts'
import { runProgram } from '../backends/spark/run-program.ts'
import { readJobSource } from '../measuring/job-source.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled, InputError } from '../model/errors.ts'
import { runsOnSpark } from '../model/file-kinds.ts'
import type { SourceFile } from '../model/program.ts'
import type { ScriptsRequest } from '../model/request.ts'
import type { Run } from '../model/run.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { makeScratchFolder } from '../processes/scratch.ts'
import { programWarnings } from '../recordings/program/program-run.ts'
import { mergeRepeats } from '../recordings/program/repeats.ts'
import { finished, newDocument, thisMachine } from './document.ts'
import { clearAway } from '../processes/held-files.ts'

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

export function readProgram(path: string, name = basename(path)): SourceFile {
  if (!runsOnSpark(path))
    throw new InputError(
      `${basename(path)} is not a PySpark script, nor a program for the JVM: that is a .py, .scala, .java or .jar file.`,
    )
  return { name, path, source: readJobSource(path) }
}

export function programsComparison(createdAt: Date, scripts: SourceFile[], runs: Run[]): Comparison {
  const analysis = analyse(
    runs.map((run, at) => ({
      ...run,
      sources: run.sources?.filter(({ path }) => path !== scripts[at].path),
    })),
  )
  return finished({
    ...newDocument(createdAt),
    ...analysis,
    scripts: scripts.slice(0, runs.length),
    machine: thisMachine(),
    warnings: [...runs.flatMap(programWarnings), ...analysis.warnings],
  })
}

/** One run for each program, with the first as the baseline. After Cancel it gives what had been measured. */
export async function watchPrograms(
  request: ScriptsRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const { scripts: paths, repeats = 1 } = request
  const createdAt = new Date()
  const scripts = namesOf(paths).map((name, index) => readProgram(paths[index], name))
  const runs: Run[][] = []
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  const comparesOutput = scripts.length > 1 || repeats > 1
  try {
    // The programs take turns, so that a machine which slows down slows them alike.
    for (let repeat = 0; repeat < repeats; repeat++) {
      for (const [index, script] of scripts.entries()) {
        if (observer.signal?.aborted || runs[index]?.at(-1)?.status === 'failed') continue
        const turn = { scratchFolder, comparesOutput, repeat, isFirst: runs.length === 0 }
        const run = await runProgram(script, turn, request, runtime, observer)
        ;(runs[index] ??= []).push(run)
      }
    }
  } finally {
    await clearAway(scratchFolder)
  }
  if (observer.signal?.aborted && runs.flat().every(({ stages }) => stages.length === 0))
    throw new Cancelled()
  return programsComparison(createdAt, scripts, runs.map(mergeRepeats))
}
