import { basename } from 'node:path'
import { analyse } from '../analysis/analyse.ts'
import type { LoadProgress } from '../datasets/stored-dataset.ts'
import { newDocument } from './document.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled } from '../model/errors.ts'
import type { Run } from '../model/run.ts'
import type { RunObserver } from '../processes/runtime.ts'
import { type ImportedLog, readLogs } from '../recordings/event-log/read-logs.ts'
import { programWarnings } from '../recordings/program/program-run.ts'
import { isRecording, readRecording } from '../recordings/program/read-recording.ts'

const PROGRESS_MS = 100

/** Two runs of one program have the same application name, and then go by their logs' names. */
function named(runs: Run[]): Run[] {
  const distinct = (names: string[]): boolean => new Set(names).size === names.length
  if (distinct(runs.map(({ variant }) => variant))) return runs
  const names = runs.map(({ spark, variant }) => spark?.log ?? variant)
  return runs.map((run, index) => ({
    ...run,
    variant: distinct(names) ? names[index] : `${names[index]} (${index + 1})`,
  }))
}

/** Spark event logs and recordings as a comparison, with a run for each and the first as the baseline. */
export async function importLogs(paths: string[], observer: RunObserver = {}): Promise<Comparison> {
  const createdAt = new Date()
  const logs: ImportedLog[] = []
  // Read here and not in a process of its own, since copying the tasks across would cost as much as reading them.
  for (const path of paths) {
    if (await isRecording(path)) {
      const run = await readRecording(path)
      logs.push({ run, warnings: programWarnings(run) })
      continue
    }
    let shownAt = 0
    const onProgress = (progress: LoadProgress): void => {
      if (observer.signal?.aborted) throw new Cancelled()
      if (performance.now() - shownAt < PROGRESS_MS) return
      shownAt = performance.now()
      observer.onProgress?.({ phase: 'loading', name: basename(path), unit: 'event', ...progress })
    }
    logs.push(...(await readLogs(path, onProgress)))
  }
  const analysis = analyse(named(logs.map(({ run }) => run)))
  return {
    ...newDocument(createdAt),
    ...analysis,
    warnings: [...logs.flatMap(({ warnings }) => warnings), ...analysis.warnings],
  }
}
