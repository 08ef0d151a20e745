// Running an entry again, from what it kept.
import { existsSync } from 'node:fs'
import { basename, isAbsolute, join } from 'node:path'
import { dataDifference, machineDifference, settingLines } from '../../../engine/analysis/circumstances.ts'
import { readJobSource } from '../../../engine/measuring/job-source.ts'
import type { Comparison, Settings } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { isAddress, runsOnSpark } from '../../../engine/model/file-kinds.ts'
import {
  type CompareRequest,
  compareRequestSchema,
  type SweepRequest,
  sweepRequestSchema,
} from '../../../engine/model/request.ts'
import type { Runtime, RunObserver } from '../../../engine/processes/runtime.ts'
import { Secrets } from '../../../engine/recordings/event-log/secrets.ts'
import { Drafts } from '../job-files/drafts.ts'
import { JobFiles } from '../job-files/job-files.ts'
import type { Session } from '../session.ts'
import type { RerunPlan, RerunRequest } from './api.ts'

type SourceFile = RerunPlan['sources'][number]

function refusal({ id }: Comparison, reason: string): InputError {
  return new InputError(`Comparison ${id} cannot be run again: ${reason}`)
}

function isUnchanged({ path, source }: SourceFile): boolean {
  return existsSync(path) && readJobSource(path) === source
}

/** Only settings that a run here would have kept, since others can start programs that the source does not show. */
function safeConf({ conf = {} }: Settings): Record<string, string> {
  const secrets = new Secrets()
  secrets.learn(conf, true)
  return secrets.settings
}

/** A variant that ran twice was called "map (2)" the second time. */
function variantsOf({ runs }: Comparison): string[] {
  const names = runs.map(({ variant }) => variant)
  return names.map((name, index) => {
    const [, plain, nth] = /^(.*) \((\d+)\)$/.exec(name) ?? []
    const earlier = names.slice(0, index).filter((other) => other === plain || other.startsWith(`${plain} (`))
    return earlier.includes(plain) && earlier.length + 1 === Number(nth) ? plain : name
  })
}

function requestOf(saved: Comparison, runtime: Runtime, data?: string): CompareRequest | SweepRequest {
  const { job, settings, dataset, sweep, projection } = saved
  if (!job || !settings) throw refusal(saved, 'it holds no job. An event log can only be opened again.')
  const { workers, master, conf, partitions, ...others } = settings
  const isByFile = settings.partitionBy?.kind === 'file'
  const valuesOf = (key: 'partitions' | 'workers' | 'batchSize'): number[] => [
    ...new Set(sweep?.points.map((point) => point[key])),
  ]
  const sweepsWorkers = valuesOf('workers').length > 1
  // A path from another system means nothing here, and must not be taken as relative.
  const jobPath = isAbsolute(job.path) ? job.path : join(runtime.homeFolder, basename(job.name))
  const request = {
    ...others,
    job: jobPath,
    source: job.source,
    data: data ?? dataset?.path,
    variants: variantsOf(saved),
    partitions: isByFile ? undefined : partitions,
    project: projection?.target,
    // On Spark, a sweep over workers chooses a local master for each of them.
    ...(runsOnSpark(jobPath)
      ? { master: sweepsWorkers ? undefined : master, conf: safeConf(settings) }
      : { workers }),
    ...(sweep && {
      over: {
        partitions: isByFile ? undefined : valuesOf('partitions'),
        workers: sweepsWorkers ? valuesOf('workers') : undefined,
        batchSize: valuesOf('batchSize'),
      },
    }),
  }
  if ([request.data, master].some((text) => text?.includes('[hidden]')))
    throw refusal(
      saved,
      'its master or its data had a secret in the address, which was not kept. Open the job and run it.',
    )
  const checked = (sweep ? sweepRequestSchema : compareRequestSchema).safeParse(request)
  if (checked.success) return checked.data
  const [{ path, message }] = checked.error.issues
  throw refusal(saved, `its setting ${path.join('.')} is not valid (${message}).`)
}

function planOf(
  saved: Comparison,
  importedFrom: string | undefined,
  runtime: Runtime,
  data?: string,
): RerunPlan {
  if (saved.origins) throw refusal(saved, 'its runs were taken from other comparisons. Run those again.')
  const cautions = importedFrom
    ? [
        `This came from the export ${basename(importedFrom)}. Its code runs with your rights, so read it first.`,
      ]
    : []
  if (saved.scripts?.length) {
    const changed = saved.scripts.find((script) => !isUnchanged(script))
    if (changed)
      throw refusal(saved, `a script runs from its own file, and ${changed.path} has changed or gone.`)
    cautions.push(
      "A script's arguments and Spark settings are not kept, as they may be secret. It will get none.",
    )
    return { sources: saved.scripts, settings: [], cautions }
  }
  const request = requestOf(saved, runtime, data)
  const { job: path, source = '', master, conf } = request
  if (master && !/^local(\[|$)/.test(master))
    cautions.push(`It will run on ${master}, with only those of its Spark settings that bear on speed.`)
  const swept =
    'over' in request ? Object.entries(request.over).filter(([, list]) => list && list.length > 1) : []
  return {
    sources: [{ name: basename(path), path, source }],
    settings: [
      ...(request.data ? [`data: ${request.data}`] : []),
      ...settingLines({ ...saved.settings!, conf }),
      ...swept.map(([key, list]) => `sweep of ${key}: ${list.join(', ')}`),
    ],
    cautions,
    missingData:
      request.data && !isAddress(request.data) && !existsSync(request.data) ? request.data : undefined,
  }
}

async function savedPlan(
  id: string,
  { history, runtime }: Session,
  data?: string,
): Promise<[Comparison, RerunPlan]> {
  const saved = await history.get(id)
  return [saved, planOf(saved, (await history.entry(saved.id))?.importedFrom, runtime, data)]
}

export async function planRerun(id: string, session: Session): Promise<RerunPlan> {
  return (await savedPlan(id, session))[1]
}

async function measure(
  saved: Comparison,
  runtime: Runtime,
  watch: RunObserver,
  data?: string,
): Promise<Comparison> {
  if (saved.scripts?.length) {
    const { watchPrograms } = await import('../../../engine/commands/watch-programs.ts')
    return watchPrograms({ scripts: saved.scripts.map(({ path }) => path) }, runtime, watch)
  }
  const request = requestOf(saved, runtime, data)
  if (new Drafts(runtime.homeFolder).restage(request.job))
    new JobFiles(runtime.appFolder).bringNeighbour(request.job, request.source ?? '')
  return 'over' in request
    ? (await import('../../../engine/commands/sweep.ts')).sweep(request, runtime, watch)
    : (await import('../../../engine/commands/compare.ts')).compare(request, runtime, watch)
}

export async function rerun(
  { id, agreed, data }: RerunRequest,
  session: Session,
  watch: RunObserver,
): Promise<Comparison> {
  const [saved, { cautions, missingData }] = await savedPlan(id, session, data)
  if (cautions.length > 0 && !agreed) throw new InputError(`Nothing was run. ${cautions.join(' ')}`)
  if (missingData) throw refusal(saved, `there is no dataset at ${missingData}. Give it another.`)
  const again = await measure(saved, session.runtime, watch, data)
  const [otherData, otherMachine] = [dataDifference(saved, again), machineDifference(saved, again)]
  const warnings = [
    otherData && `The data has changed since comparison ${saved.id}, which this runs again: ${otherData}.`,
    otherMachine && `The machine or runtime is not that of comparison ${saved.id}: ${otherMachine}.`,
  ].filter((warning) => warning !== undefined)
  return { ...again, warnings: [...warnings, ...again.warnings] }
}
