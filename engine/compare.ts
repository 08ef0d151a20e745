import { randomBytes } from 'node:crypto'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { analyse } from './analysis/analyse.ts'
import { type Comparison, FORMAT } from './model/comparison.ts'
import { Cancelled } from './model/errors.ts'
import type { CompareRequest } from './model/request.ts'
import type { Run } from './model/run.ts'
import { type PreparedJob, withPreparedJob } from './prepare-job.ts'
import type { Runtime, Watch } from './runtime.ts'
import { assembleRun } from './threads/assemble-run.ts'
import { Contender } from './threads/contender.ts'
import { runPasses } from './threads/pass-order.ts'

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

/** A variant can be compared with itself, to see the machine's noise. Each run still needs a name of its own. */
function labelOf(variants: string[], index: number): string {
  const earlier = variants.slice(0, index).filter((name) => name === variants[index]).length
  return earlier === 0 ? variants[index] : `${variants[index]} (${earlier + 1})`
}

async function measure(prepared: PreparedJob, runtime: Runtime, watch: Watch): Promise<Run[]> {
  const { variants, settings, scratchFolder } = prepared
  const budgetMs = settings.budgetSeconds * 1000
  const contenders = variants.map((variant, index) => {
    const label = labelOf(variants, index)
    return new Contender({ label, spec: prepared.specFor(variant), budgetMs, scratchFolder, runtime, watch })
  })
  try {
    await runPasses(contenders, settings.repeats)
    return contenders.map(assembleRun)
  } finally {
    await Promise.all(contenders.map((contender) => contender.close()))
  }
}

/** Runs a job's variants on worker threads and judges them. After Cancel it gives what had been measured. */
export async function compare(
  request: CompareRequest,
  runtime: Runtime,
  watch: Watch = {},
): Promise<Comparison> {
  const createdAt = new Date().toISOString()
  const { prepared, runs } = await withPreparedJob(request, runtime, watch, async (prepared) => ({
    prepared,
    runs: await measure(prepared, runtime, watch),
  }))
  if (watch.signal?.aborted && runs.every(({ stages }) => stages.length === 0)) throw new Cancelled()
  const { job, dataset, settings } = prepared
  const { summary, warnings, ...analysis } = analyse(runs, settings)
  const { name, path, rows, columns, fingerprint } = dataset
  const comparison: Comparison = {
    format: FORMAT,
    id: randomBytes(6).toString('hex'),
    createdAt,
    summary,
    job: { name: job.name, path: job.path, source: job.source },
    dataset: { name, path, rows, columns, fingerprint },
    settings,
    machine: machine(),
    ...analysis,
    warnings: [...prepared.warnings, ...warnings],
  }
  // Drops the fields that are undefined, so that it equals what is read back from the history or an export.
  return JSON.parse(JSON.stringify(comparison)) as Comparison
}
