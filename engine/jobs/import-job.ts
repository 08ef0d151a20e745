import { pathToFileURL } from 'node:url'
import { InputError } from '../model/errors.ts'
import { LIMITS } from '../model/request-limits.ts'
import type { Job } from './api.ts'

const FUNCTIONS = ['beforeAll', 'afterAll', 'setup', 'transform', 'transformBatch', 'teardown'] as const

/** Runs the job's module and checks its exports. */
export async function importJob(name: string, modulePath: string): Promise<Job> {
  // Deep enough to reach the job's own line from inside a library.
  Error.stackTraceLimit = 50
  const module = (await import(pathToFileURL(modulePath).href)) as Job & { default?: Job }
  const job: Job = { ...(module.transform || module.variants ? module : (module.default ?? module)) }
  const refuse = (problem: string): never => {
    throw new InputError(`${name}: ${problem}`)
  }
  for (const key of FUNCTIONS) {
    if (job[key] !== undefined && typeof job[key] !== 'function') refuse(`\`${key}\` must be a function.`)
  }
  const { partitions, variants, sql } = job
  if (sql !== undefined && typeof sql !== 'string') refuse('`sql` must be a query, as text.')
  if (
    partitions !== undefined &&
    !(Number.isInteger(partitions) && partitions >= 1 && partitions <= LIMITS.partitions)
  ) {
    refuse(`\`partitions\` must be a whole number from 1 to ${LIMITS.partitions.toLocaleString('en-US')}.`)
  }
  if (variants !== undefined) {
    const values =
      typeof variants === 'object' && !Array.isArray(variants) ? Object.values(variants ?? {}) : []
    if (values.length === 0 || values.some((value) => typeof value !== 'function')) {
      refuse('`variants` must be an object of functions, as in { mine: (rdd, ctx) => rdd.map(…) }.')
    }
  } else if (!job.transform) {
    refuse(
      'a job must export `transform` or `variants`, as in: export function transform(row) { return row }',
    )
  }
  return job
}
