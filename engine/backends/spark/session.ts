// All that happens once, around a job's passes on Spark: starting Spark, loading the data, and the job's two hooks.
import { basename, dirname, resolve } from 'node:path'
import type { Point, Session, Setting, Traits } from '../../measuring/backend.ts'
import { readJobSource } from '../../measuring/job-source.ts'
import { chooseVariants, noData, offeredVariants, withDefaults } from '../../measuring/variant-names.ts'
import { InputError } from '../../model/errors.ts'
import { isAddress } from '../../model/file-kinds.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import type { CompareRequest } from '../../model/request.ts'
import type { RunObserver, Runtime } from '../../processes/runtime.ts'
import { JobApplication } from './application.ts'
import type { AnsweredPass } from './assemble-run.ts'
import { datasetForSpark } from './dataset.ts'
import type { JobLanguage } from './language.ts'
import { SparkRunner } from './runner.ts'
import { LogFollower } from './submit/log-follower.ts'

/** After Cancel, `after_all` gets only this long. */
const HURRIED_MS = 400
/** All variants run in the same workers, so none has luck of its own. Following every allocation makes inspection slow. */
const TRAITS: Traits = {
  noiseBetweenWorkerSets: 0,
  inspectionCost: 3,
  rounds: { min: 3, max: 30 },
  hasFixedWorkers: true,
}
/** A local application needs no port that another machine can reach. */
const LOCAL_CONF = {
  'spark.ui.enabled': 'false',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.driver.host': '127.0.0.1',
}

function masterOf({ master, workers, conf }: CompareRequest): string {
  const named = master ?? conf?.['spark.master']
  if (named && workers)
    throw new InputError(
      `The master ${named} decides how many cores there are, so workers cannot be set too.`,
    )
  return named ?? `local[${workers ?? '*'}]`
}

export async function openOnSpark(
  language: JobLanguage,
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Session<AnsweredPass>> {
  const job = {
    name: basename(request.job),
    path: request.job,
    source: request.source ?? readJobSource(request.job),
  }
  const { name } = job
  const master = masterOf(request)
  const conf = { ...(/^local(\[|$)/.test(master) && LOCAL_CONF), ...request.conf }
  const {
    repeats,
    partitionBy,
    read,
    batchSize = DEFAULTS.batchSize,
    budgetSeconds = DEFAULTS.sparkBudgetSeconds,
  } = request
  const timeoutMs = Math.max(budgetSeconds, DEFAULTS.sparkBudgetSeconds) * 1000
  const starting = (): void => observer.onProgress?.({ phase: 'starting', name: 'Spark' })
  const prepared = await language.prepare({ file: job, request, runtime, observer })
  starting()
  const application = await JobApplication.open(
    { name, entry: prepared.entry },
    { ...request, master, conf },
    timeoutMs,
    // Only a Python driver can be replaced within its JVM, and so leave nothing of one job to the next.
    language.isJvm ? { ...runtime, keepAlive: undefined } : runtime,
    observer,
  )
  const { spark, folder } = application
  try {
    const facts = await spark.call('import_job', prepared.job, { doing: `Loading ${name}`, timeoutMs })
    const { exports } = facts
    // The JVM does not know the order in which methods were written.
    const placeOf = (variant: string): number =>
      job.source.search(new RegExp(`\\b(def|static\\b.*)\\s+${variant}\\s*\\(`))
    const ownVariants = language.isJvm
      ? facts.ownVariants.toSorted((a, b) => placeOf(a) - placeOf(b))
      : facts.ownVariants
    const offered = withDefaults(name, offeredVariants(exports, ownVariants, language.derived), facts.compare)
    const variants = chooseVariants(name, offered, request.variants, language.derived)
    const own = typeof facts.data === 'string' ? facts.data : undefined
    const data = request.data ?? (own && (isAddress(own) ? own : resolve(dirname(job.path), own)))
    if (!data && !facts.data && variants.some((variant) => !ownVariants.includes(variant)))
      throw new InputError(noData(name))

    const { summary, cut } = await datasetForSpark({ ...request, data }, folder, runtime, observer)
    const usualPartitions = request.partitions ?? facts.partitions
    const load = async (partitions: number | undefined) => ({
      asked: partitions,
      ...(await spark.call('load', await cut(partitions), { doing: `Starting ${name} on Spark`, timeoutMs })),
    })
    starting()
    let loaded = await load(usualPartitions)
    const { rows, columns, fingerprint } = summary ?? loaded
    const path = data && spark.secrets.hide(data)
    const log = new LogFollower()
    const setupLine = job.source.split('\n').findIndex((line) => language.setupLine.test(line))
    const jobFacts = {
      name,
      rows,
      isJvm: language.isJvm,
      setupPlace: setupLine < 0 ? undefined : `${name}:${setupLine + 1}`,
    }

    async function at({ partitions = usualPartitions, ...change }: Partial<Point> = {}): Promise<
      Setting<AnsweredPass>
    > {
      const prepare = async (): Promise<void> => {
        if (loaded.asked !== partitions) loaded = await load(partitions)
      }
      await prepare()
      const settings = {
        ...{
          partitions: loaded.partitions,
          partitionBy,
          read,
          workers: loaded.cores,
          repeats,
          batchSize,
          budgetSeconds,
        },
        heapLimitMb: request.heapLimitMb ?? facts.heapLimitMb,
        master: spark.secrets.hide(master),
        conf: spark.secrets.settings,
        ...change,
      }
      const runner = (variant: string): SparkRunner =>
        new SparkRunner(variant, {
          spark,
          log,
          job: jobFacts,
          settings,
          isOwn: ownVariants.includes(variant),
          prepare,
        })
      return { settings, runner }
    }

    const warnings = [...(summary?.warnings ?? []), ...(facts.warnings ?? [])]
    async function close(): Promise<void> {
      const ending = {
        doing: `after_all in ${name}`,
        always: true,
        timeoutMs: observer.signal?.aborted ? HURRIED_MS : timeoutMs,
      }
      if (exports.includes('after_all'))
        await spark.call('after_all', {}, ending).catch((error: Error) => warnings.push(error.message))
      await application.release()
    }

    return {
      traits: TRAITS,
      job,
      dataset: {
        name: summary?.name ?? path ?? "the job's data",
        path: summary?.path ?? path,
        rows,
        columns,
        fingerprint,
      },
      variants,
      warnings,
      at,
      difference: (a, b, options) =>
        language.difference(a, b, { ...options, inputRecords: rows, spark, folder, runtime }),
      close,
    }
  } catch (error) {
    await application.release()
    throw error
  }
}
