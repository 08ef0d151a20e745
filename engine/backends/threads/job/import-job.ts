import { pathToFileURL } from 'node:url'
import { InputError } from '../../../model/errors.ts'
import { LIMITS } from '../../../model/request-limits.ts'
import type { Job } from '../../../api.ts'
import { isNameList } from '../../../measuring/variant-names.ts'
import type { ReadingLines } from './syntax.ts'

const FUNCTIONS = ['beforeAll', 'afterAll', 'setup', 'transform', 'transformBatch', 'teardown'] as const

export interface JobModule extends ReadingLines {
  /** Gives the job as it is before any task has run. Its own state starts afresh, and installed packages keep theirs. */
  evaluate(): Promise<Job>
}

type Exports = Job & { default?: Job }

export async function importJob(name: string, modulePath: string): Promise<JobModule> {
  // Deep enough to reach the job's own line from inside a library.
  Error.stackTraceLimit = 50
  const { default: run, facts } = (await import(pathToFileURL(modulePath).href)) as {
    default(): Promise<Exports>
    facts: ReadingLines & { isStateless: boolean }
  }
  const known = new Set(Reflect.ownKeys(globalThis))
  let job: Job | undefined
  return {
    ...facts,
    async evaluate() {
      if (job && facts.isStateless) return job
      // A global that the job names is its own. Any other was set by a package, which will not set it again.
      for (const key of Reflect.ownKeys(globalThis).filter((key) => !known.has(key))) {
        if (String(run).includes(typeof key === 'string' ? key : (key.description ?? '')))
          Reflect.deleteProperty(globalThis, key)
      }
      return (job = checked(name, await run()))
    },
  }
}

function checked(name: string, module: Exports): Job {
  const job: Job = { ...(module.transform || module.variants ? module : (module.default ?? module)) }
  const refuse = (problem: string): never => {
    throw new InputError(`${name}: ${problem}`)
  }
  for (const key of FUNCTIONS) {
    if (job[key] !== undefined && typeof job[key] !== 'function') refuse(`\`${key}\` must be a function.`)
  }
  const { compare, variants, sql } = job
  if (sql !== undefined && typeof sql !== 'string') refuse('`sql` must be a query, as text.')
  for (const key of ['partitions', 'heapLimitMb'] as const) {
    const value = job[key]
    if (value !== undefined && !(Number.isInteger(value) && value >= 1 && value <= LIMITS[key])) {
      refuse(`\`${key}\` must be a whole number from 1 to ${LIMITS[key].toLocaleString('en-US')}.`)
    }
  }
  if (compare !== undefined && !isNameList(compare)) {
    refuse("`compare` must be an array that names each variant once, as in ['map', 'map-shared'].")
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
