// Builds the document that is stored and shown.
import { randomBytes } from 'node:crypto'
import { availableParallelism, cpus, totalmem } from 'node:os'
import type { Analysis } from '../analysis/analyse.ts'
import { missingColumnsWarning } from '../analysis/missing-columns.ts'
import { project } from '../analysis/projection.ts'
import type { Session } from '../measuring/backend.ts'
import { type Comparison, FORMAT, type Settings } from '../model/comparison.ts'
import type { CompareRequest } from '../model/request.ts'
import type { Sweep } from '../model/sweep.ts'

/** What every comparison starts with. */
export function newDocument(createdAt: Date): Pick<Comparison, 'format' | 'id' | 'createdAt'> {
  return { format: FORMAT, id: randomBytes(6).toString('hex'), createdAt: createdAt.toISOString() }
}

export function thisMachine(): Comparison['machine'] {
  const { electron, node } = process.versions
  return {
    cpu: cpus()[0]?.model.trim() ?? process.arch,
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    platform: `${process.platform} ${process.arch}`,
    runtime: electron ? `Electron ${electron} (Node ${node})` : `Node ${node}`,
  }
}

/** Drops the fields that are undefined, so that it equals what is read back from the history or an export. */
export function finished(comparison: Comparison): Comparison {
  return JSON.parse(JSON.stringify(comparison)) as Comparison
}

export function nothingRan({ runs }: Analysis): boolean {
  return runs.every(({ stages }) => stages.length === 0)
}

export interface Measured {
  session: Session
  settings: Settings
  analysis: Analysis
  sweep?: Sweep
}

/** The document for a job, on any backend. */
export function jobComparison(
  { session, settings, analysis, sweep }: Measured,
  createdAt: Date,
  request: CompareRequest,
): Comparison {
  const { job, dataset } = session
  const { summary, warnings, ...results } = analysis
  const { name, path, rows, columns, fingerprint, isSample } = dataset
  const target = request.project && {
    rowFactor: request.project.rowFactor ?? 1,
    cores: request.project.cores ?? settings.workers,
    partitions: request.project.partitions,
  }
  const missingColumns = session.missingColumns?.length ? session.missingColumns : undefined
  const described = { name, path, rows, columns, fingerprint, isSample, missingColumns }
  return finished({
    ...newDocument(createdAt),
    summary,
    job: { name: job.name, path: job.path, source: job.source },
    dataset: described,
    settings,
    machine: thisMachine(),
    ...results,
    sweep,
    projection: target && project(analysis.runs, target, settings),
    warnings: [missingColumnsWarning({ dataset: described }) ?? [], session.warnings, warnings].flat(),
  })
}
