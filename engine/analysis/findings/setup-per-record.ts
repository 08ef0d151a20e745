import type { Run } from '../../model/run.ts'
import { JOB_SETUP } from '../../model/job-outline.ts'
import type { Site } from '../../model/site.ts'
import { countOf, formatCount, formatMs, formatPercent } from '../../model/units.ts'
import { firstUseMsOf, hasEvidence, setupMsOf, taskMsOf, tasksOf, workMsOf } from '../run-totals.ts'
import { isPerRecord } from '../sites.ts'
import { atPlace, type Observation, type Rule } from './rule.ts'

const NEARLY_ALL = 0.9
/** Setups cost nothing worth saving below this share of the tasks' time, or below this time for each. */
const FREE_SHARE = 0.1
const FREE_MS = 0.0005

const ONCE_FOR_EACH_TASK: Record<string, string> = {
  foreach: `def save_all(rows):
    with contextlib.closing(connect()) as db:
        for row in rows:
            save(row, db)

rdd.foreachPartition(save_all)`,
  udf: `@pandas_udf("string")
def look_up_all(batches: Iterator[pd.Series]) -> Iterator[pd.Series]:
    with contextlib.closing(connect()) as db:
        for keys in batches:
            yield keys.map(lambda key: look_up(key, db))`,
  mapInPandas: `def look_up_all(batches):
    with contextlib.closing(connect()) as db:  # before the loop over batches
        for batch in batches:
            yield look_up(batch, db)`,
  applyInPandas: `db = None  # set up once in each task, on first use

def each_group(frame):
    global db
    db = db or connect()
    return look_up(frame, db)`,
}
const SAME_FIX: Record<string, string> = {
  pandas_udf: 'udf',
  iterator_udf: 'udf',
  mapInArrow: 'mapInPandas',
  foreachPartition: 'foreach',
}

function atSite(run: Run, site: Site): Observation[] {
  const { place, call, calls, ms, connection, api = '', tasks = 1, records = 0, failedCalls } = site
  const isJobs = call === JOB_SETUP
  const firstUseMs = isJobs ? firstUseMsOf(run) : 0
  const share = Math.min(1, (ms + firstUseMs) / (site.taskMs ?? workMsOf(run)))
  // A connection is dearer in production than on the machine that measured it.
  const isFree = !connection && (share < FREE_SHARE || (ms + firstUseMs) / calls < FREE_MS)
  if (isFree && !isJobs) return []
  const made = isJobs
    ? `made ${countOf(calls, 'setup')}`
    : connection
      ? `opened ${countOf(calls, 'connection')}${atPlace(place)} (${call})`
      : `called ${call} ${formatCount(calls)} times${atPlace(place)} with the same arguments`
  const rate =
    calls === records
      ? 'one for each record'
      : api === 'applyInPandas'
        ? 'a number that grows with its groups'
        : `a number that grows with its ${countOf(records, 'record')}`
  const later =
    firstUseMs > 0
      ? `, and the first use and the collection of each resource ${formatMs(firstUseMs)} more`
      : ''
  const cost = `${isJobs ? 'With their teardowns they' : 'They'} took ${formatMs(ms)}${later}, which is ${formatPercent(share)} of its tasks' time${hasEvidence(run, 'passes') && !isJobs ? ' in the inspection pass' : ''}.`
  const moral = isFree
    ? ` That is next to nothing, so ${api.includes('Partition') ? 'the line' : api || 'map'} is fine here.`
    : ''
  const failed = failedCalls ? ` Attempts that failed made ${formatCount(failedCalls)} more.` : ''
  const pyspark = ONCE_FOR_EACH_TASK[SAME_FIX[api] ?? api] as string | undefined
  return [
    {
      message: `${run.variant} ${made}, ${rate}, where one for each partition makes ${formatCount(tasks)}. ${cost}${moral}${failed}`,
      evidence: { setups: calls, records, tasks, setupMs: ms, share },
      chart: { row: 'setups' },
      place,
      lostMs: (ms + firstUseMs) * (1 - tasks / calls),
      ...(isFree && { severity: 'note' }),
      ...(pyspark && { fix: { pyspark } }),
    },
  ]
}

/** A run that had no inspection pass has no sites, and only its totals can tell. */
function fromTotals(run: Run): Observation | undefined {
  const { setups = 0, records } = (run.status === 'stopped' ? run.progress : run) ?? {}
  const tasks = tasksOf(run).filter((task) => task.setups)
  if (!records || setups <= tasks.length || setups < NEARLY_ALL * records.in) return undefined
  const isWhole = run.status === 'ok'
  const setupMs = setupMsOf(run)
  // A stopped run has not started all its tasks.
  const partitions = (!isWhole && run.plan?.steps[0]?.partitions) || tasks.length
  const cost = ` With their teardowns they took ${formatMs(setupMs)}, which is ${formatPercent(setupMs / workMsOf(run))} of its tasks' time.`
  const sofar = isWhole ? '' : ` before it was ${run.progress?.cancelled ? 'cancelled' : 'stopped'}`
  return {
    message: `${run.variant} made ${countOf(setups, 'setup')}${sofar}, one for each record, where one for each partition makes ${formatCount(partitions)}.${isWhole ? cost : ''}`,
    evidence: { setups, records: records.in, tasks: partitions, ...(isWhole && { setupMs }) },
    chart: { row: 'setups' },
    lostMs: isWhole ? setupMs * (1 - tasks.length / setups) : taskMsOf(run),
  }
}

export const setupPerRecord: Rule = {
  code: 'setup-per-record',
  title: 'A setup for every record',
  severity: 'slow',
  needs: ['setups'],
  check(run) {
    if (!run.sites) return fromTotals(run)
    const sites = run.sites.filter((site) => site.kind === 'setup' && isPerRecord(site))
    // A resource that connects on its first use is one fault, and not two.
    const own = sites.filter(({ call }) => call === JOB_SETUP)
    if (own.length > 0)
      return own.flatMap((site) =>
        atSite(run, { ...site, connection: sites.some(({ connection }) => connection) }),
      )
    // So is a client that is costly to make, and then connects.
    const connecting = sites.filter(({ connection }) => connection)
    const isPartOf = (site: Site, other: Site): boolean =>
      site.step === other.step && (site.place === other.place || site.library === other.library)
    return sites
      .filter((site) => site.connection || !connecting.some((other) => isPartOf(site, other)))
      .flatMap((site) => atSite(run, site))
  },
  fix: {
    typescript: `rdd.mapPartitions(function* (rows) {
  const db = ctx.setup()
  try {
    for (const row of rows) yield lookUp(row, db)
  } finally {
    ctx.teardown(db)
  }
})`,
    pyspark: `def look_up_all(rows):
    with contextlib.closing(connect()) as db:
        for row in rows:
            yield look_up(row, db)

rdd.mapPartitions(look_up_all)`,
    scala: `rdd.mapPartitions { rows =>
  val db = connect()
  TaskContext.get().addTaskCompletionListener[Unit](_ => db.close())
  rows.map(row => lookUp(row, db))
}`,
  },
}
