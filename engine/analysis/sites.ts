// From what probes counted in single tasks to a run's sites, in the same way for every language.
import type { Stage } from '../model/run.ts'
import { JOB_SETUP } from '../model/job-outline.ts'
import type { Site, SiteTally } from '../model/site.ts'
import { median, sum } from './statistics.ts'

const NEARLY_ALL = 0.9
/** Calls that all come at one point of the input, as after `list(rows)`, could be a pool unless they are this many. */
const MIN_SHARE_AT_ONE_POINT = 0.4
/** In a partition function, rarer calls could be one for each batch. */
const MIN_SHARE_IN_A_LOOP = 1 / 20
const MIN_CALLS = 4
/** A cache or a pool that fills makes most of its calls early. Calls that grow with the records have their median near the middle. */
const MIN_MEDIAN_SHARE = 0.3
/** With this many calls it does not matter that they end early, as they do when a filter keeps only the first records. */
const MANY_CALLS = 100

/** Whether a task's calls at a site grew with its records, whatever filter stood before it. */
export function growsWithRecords(tally: SiteTally): boolean {
  const { kind, calls, records, positions, inRecordFunction, batched, batches, concurrent } = tally
  // A round trip for each batch, or many at once, is the cure and not the fault. A setup for each batch is a fault still.
  if (kind === 'round-trip' && (concurrent || (batches && calls < MIN_SHARE_AT_ONE_POINT * records)))
    return false
  if (batches && batches > 1 && calls >= NEARLY_ALL * batches) return true
  const late = inRecordFunction ? positions : positions.filter((position) => position > 0)
  const lateCalls = (calls * late.length) / (positions.length || 1)
  if (lateCalls < 2 || (batched && lateCalls < NEARLY_ALL * records)) return false
  const last = late[late.length - 1]
  if (late[0] === last && !inRecordFunction)
    return lateCalls >= Math.max(MIN_CALLS, MIN_SHARE_AT_ONE_POINT * records)
  if (lateCalls >= NEARLY_ALL * records) return true
  const isSpread = median(late) >= MIN_MEDIAN_SHARE * last && (last >= records / 2 || lateCalls >= MANY_CALLS)
  return (
    isSpread && lateCalls >= MIN_CALLS && (inRecordFunction || lateCalls >= MIN_SHARE_IN_A_LOOP * records)
  )
}

function siteOf(all: SiteTally[]): Site {
  const tallies = all.filter(({ failed }) => !failed)
  const total = (of: (tally: SiteTally) => number | undefined, among = tallies): number =>
    sum(among.map((tally) => of(tally) ?? 0))
  const known = (key: 'closed' | 'leaked'): number | undefined =>
    tallies.some((tally) => tally[key] !== undefined) ? total((tally) => tally[key]) : undefined
  // One task may reach a line by several paths.
  const tasks = [...new Map(tallies.map((tally) => [tally.task, tally])).values()]
  const [{ place, call, kind, api, library, step, via }] = all
  return {
    place,
    call,
    kind,
    calls: total(({ calls }) => calls),
    closed: known('closed'),
    ms: Number(total(({ ms }) => ms).toFixed(6)),
    tasks: tasks.length,
    records: total(({ records }) => records, tasks),
    taskMs: total(({ taskMs }) => taskMs, tasks) || undefined,
    perRecordCalls: total(({ calls }) => calls, tallies.filter(growsWithRecords)),
    failedCalls:
      total(
        ({ calls }) => calls,
        all.filter(({ failed }) => failed),
      ) || undefined,
    connection: all.some(({ connection }) => connection) || undefined,
    leaked: known('leaked'),
    api,
    library,
    step,
    via,
    slowCalls: kind === 'round-trip' ? total(({ slowCalls }) => slowCalls) : undefined,
    writes: all.some(({ writes }) => writes) || undefined,
  }
}

/** The costliest first. */
export function sitesOf(tallies: SiteTally[]): Site[] {
  const groups = new Map<string, SiteTally[]>()
  for (const tally of tallies) {
    const key = JSON.stringify([tally.place, tally.call, tally.kind, tally.api, tally.step])
    if (!groups.get(key)?.push(tally)) groups.set(key, [tally])
  }
  return [...groups.values()].map(siteOf).sort((a, b) => b.ms - a.ms)
}

/** Tasks of a few records each cannot show growth, so it is enough that most of the calls came from those that did. */
export function isPerRecord({ calls, perRecordCalls = 0 }: Site): boolean {
  return perRecordCalls > 0 && perRecordCalls >= calls / 2
}

/** Shares the shown pass's time in setups and teardowns among the job's sites, so that a finding, the table and the chart agree. */
export function withShownTimes(sites: Site[], stages: Stage[]): Site[] {
  const tasks = stages.flatMap((stage) => stage.tasks)
  const shownMs = sum(tasks.map(({ setupMs = 0, teardownMs = 0 }) => setupMs + teardownMs))
  const inspectedMs = sum(sites.flatMap(({ call, ms }) => (call === JOB_SETUP ? ms : [])))
  return sites.map((site) =>
    site.call === JOB_SETUP
      ? { ...site, ms: Number(((shownMs * site.ms) / (inspectedMs || 1)).toFixed(4)), taskMs: undefined }
      : site,
  )
}
