import type { Run } from '../../model/run.ts'
import type { Site } from '../../model/site.ts'
import { countOf, formatCount, formatMs, formatPercent, listOf } from '../../model/units.ts'
import { isPerRecord } from '../sites.ts'
import { highest, sum } from '../statistics.ts'
import { atPlace, type Observation, type Rule } from './rule.ts'

/** Of the time from a task's first round trip to its last. */
const LARGE_SHARE = 0.2
/** A task with fewer round trips has little to batch, unless they are slow. */
const MIN_QUICK_CALLS = 50
const MIN_SLOW_CALLS = 10

const BATCHING: [call: RegExp, fix: string][] = [
  [
    /redis/,
    `while batch := list(itertools.islice(rows, 1000)):
    pipe = client.pipeline(transaction=False)
    for row in batch:
        pipe.get(row.key)
    yield from zip(batch, pipe.execute())`,
  ],
  [
    /requests|urllib|http/,
    `# Best is an endpoint that takes many ids at once. Failing that, overlap the requests:
with concurrent.futures.ThreadPoolExecutor(8) as pool:
    while batch := list(itertools.islice(rows, 1000)):
        yield from pool.map(fetch, batch)`,
  ],
  [
    /mongo/,
    `while batch := list(itertools.islice(rows, 1000)):
    collection.insert_many([row.asDict() for row in batch])  # to read: find({"_id": {"$in": ids}})`,
  ],
  [
    /boto/,
    `with table.batch_writer() as writer:  # to read: batch_get_item
    for row in rows:
        writer.put_item(Item=row.asDict())`,
  ],
]
const BATCHED_WRITES = `while batch := list(itertools.islice(rows, 1000)):
    cursor.executemany(INSERT, batch)  # psycopg2: extras.execute_values(cursor, INSERT, batch)
db.commit()  # once, after the loop`

function inOneFunction(run: Run, sites: Site[]): Observation | undefined {
  const [{ place, call, library = '', tasks = 1, records = 0, calls: most }] = sites
  const [calls, ms] = [sum(sites.map((site) => site.calls)), sum(sites.map((site) => site.ms))]
  const share = Math.min(1, ms / highest(sites.map(({ taskMs = ms }) => taskMs)))
  const areSlow = 2 * sum(sites.map(({ slowCalls = 0 }) => slowCalls)) > calls
  if (share < LARGE_SHARE || most / tasks < (areSlow ? MIN_SLOW_CALLS : MIN_QUICK_CALLS)) return undefined
  const where = sites
    .slice(0, 3)
    .map((site) => `${formatCount(site.calls)}${atPlace(site.place)} (${site.call})`)
  const made = sites.length > 1 ? `: ${listOf(where)}` : `${atPlace(place)} (${call})`
  const pyspark =
    BATCHING.find(([pattern]) => pattern.test(library))?.[1] ??
    (sites.some(({ writes }) => writes) ? BATCHED_WRITES : undefined)
  return {
    message: `${run.variant} made ${countOf(calls, 'round trip')} for ${countOf(records, 'record')}${made}. They took ${formatMs(ms)}, which is ${formatPercent(share)} of the loop's time, and each takes longer across a real network. Send records in batches.`,
    evidence: { roundTrips: calls, records, waitMs: ms, share },
    chart: { row: 'source' },
    place,
    lostMs: ms,
    ...(pyspark && { fix: { pyspark } }),
  }
}

export const roundTripPerRecord: Rule = {
  code: 'round-trip-per-record',
  title: 'A round trip for every record',
  severity: 'slow',
  needs: ['round-trips'],
  check(run) {
    const growing = run.sites?.filter(isPerRecord) ?? []
    // A connection for each record is the greater fault, and has its own finding.
    const connecting = growing.filter(({ connection }) => connection).map(({ step }) => step)
    const sites = growing.filter(({ kind, step }) => kind === 'round-trip' && !connecting.includes(step))
    return [...new Set(sites.map(({ step }) => step))].flatMap(
      (step) =>
        inOneFunction(
          run,
          sites.filter((site) => site.step === step),
        ) ?? [],
    )
  },
  fix: {
    typescript: 'rdd.mapPartitions((rows) => rows.grouped(1000).flatMap((batch) => lookUpAll(batch, db)))',
    pyspark: `while batch := list(itertools.islice(rows, 1000)):
    cursor.execute("SELECT id, name FROM users WHERE id = ANY(%s)", ([row.id for row in batch],))
    names = dict(cursor.fetchall())
    yield from ((row, names.get(row.id)) for row in batch)`,
    scala: `rows.grouped(1000).foreach { batch =>
  batch.foreach { row => statement.setLong(1, row.id); statement.addBatch() }
  statement.executeBatch()
}`,
  },
}
