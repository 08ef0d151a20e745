import { availableParallelism, cpus, totalmem } from 'node:os'
import type { Analysis } from './analysis/analyse.ts'
import { project } from './analysis/projection.ts'
import { newDocument } from './document.ts'
import { measure } from './measure.ts'
import type { Comparison, Settings } from './model/comparison.ts'
import { Cancelled } from './model/errors.ts'
import type { CompareRequest } from './model/request.ts'
import type { Sweep } from './model/sweep.ts'
import { type PreparedJob, withPreparedJob } from './prepare-job.ts'
import type { Runtime, Watch } from './runtime.ts'

function machine(): Comparison['machine'] {
  const { electron, node } = process.versions
  return {
    cpu: cpus()[0]?.model.trim() ?? process.arch,
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    platform: `${process.platform} ${process.arch}`,
    runtime: electron ? `Electron ${electron} (Node ${node})` : `Node ${node}`,
  }
}

export interface Measured {
  prepared: PreparedJob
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
  const comparison: Comparison = {
    ...newDocument(createdAt),
    summary,
    job: { name: job.name, path: job.path, source: job.source },
    dataset: { name, path, rows, columns, fingerprint },
    settings,
    machine: machine(),
    ...results,
    sweep,
    projection: target && project(analysis.runs, target, settings),
    warnings: [...prepared.warnings, ...warnings],
  }
  // Drops the fields that are undefined, so that it equals what is read back from the history or an export.
  return JSON.parse(JSON.stringify(comparison)) as Comparison
}

export function nothingRan({ runs }: Analysis): boolean {
  return runs.every(({ stages }) => stages.length === 0)
}

/** Runs a job's variants on worker threads and judges them. After Cancel it gives what had been measured. */
export async function compare(
  request: CompareRequest,
  runtime: Runtime,
  watch: Watch = {},
): Promise<Comparison> {
  const createdAt = new Date()
  const measured = await withPreparedJob(request, runtime, watch, async (prepared) => {
    const setting = await prepared.at()
    return {
      prepared,
      settings: setting.settings,
      analysis: await measure(prepared, setting, runtime, watch),
    }
  })
  if (watch.signal?.aborted && nothingRan(measured.analysis)) throw new Cancelled()
  return comparisonOf(measured, createdAt, request)
}
