import type { Analysis } from '../analysis/analyse.ts'
import { project } from '../analysis/projection.ts'
import { finished, newDocument, thisMachine } from './document.ts'
import { measure } from '../measuring/measure.ts'
import type { Comparison, Settings } from '../model/comparison.ts'
import { Cancelled } from '../model/errors.ts'
import { isPythonFile } from '../model/file-kinds.ts'
import type { CompareRequest } from '../model/request.ts'
import type { Sweep } from '../model/sweep.ts'
import { withPreparedJob } from '../backends/threads/session.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'

export interface Measured {
  prepared: Required<Pick<Comparison, 'job' | 'dataset' | 'warnings'>>
  settings: Settings
  analysis: Analysis
  sweep?: Sweep
}

/** The document for what was measured. */
export function comparisonOf(
  { prepared, settings, analysis, sweep }: Measured,
  createdAt: Date,
  request: CompareRequest,
): Comparison {
  const { job, dataset } = prepared
  const { summary, warnings, ...results } = analysis
  const { name, path, rows, columns, fingerprint } = dataset
  const target = request.project && {
    rowFactor: request.project.rowFactor ?? 1,
    cores: request.project.cores ?? settings.workers,
    partitions: request.project.partitions,
  }
  return finished({
    ...newDocument(createdAt),
    summary,
    job: { name: job.name, path: job.path, source: job.source },
    dataset: { name, path, rows, columns, fingerprint },
    settings,
    machine: thisMachine(),
    ...results,
    sweep,
    projection: target && project(analysis.runs, target, settings),
    warnings: [...prepared.warnings, ...warnings],
  })
}

export function nothingRan({ runs }: Analysis): boolean {
  return runs.every(({ stages }) => stages.length === 0)
}

function measureOnThreads(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Measured> {
  return withPreparedJob(request, runtime, observer, async (prepared) => {
    const setting = await prepared.at()
    return {
      prepared,
      settings: setting.settings,
      analysis: await measure(prepared, setting, runtime, observer),
    }
  })
}

/** Runs a job's variants and judges them. After Cancel it gives what had been measured. */
export async function compare(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const createdAt = new Date()
  const measureAll = isPythonFile(request.job)
    ? (await import('../backends/spark/compare-on-spark.ts')).measureOnSpark
    : measureOnThreads
  const measured = await measureAll(request, runtime, observer)
  if (observer.signal?.aborted && nothingRan(measured.analysis)) throw new Cancelled()
  return comparisonOf(measured, createdAt, request)
}
