// Which tasks ran Python and sent no report, and what may then not be claimed of the run.
import type { EvidenceKind } from '../../model/evidence.ts'
import type { Run, Stage } from '../../model/run.ts'
import type { SqlPlan } from '../../model/spark.ts'
import { countOf, listOf } from '../../model/units.ts'
import type { ProgramFacts, TaskReport } from '../probe-report.ts'
import type { ReportedTask } from '../task-reports.ts'

const RUNS_PYTHON = /Python|InPandas|InArrow/
const STOPS_EARLY = /^(take|first|runJob|toDF|createDataFrame|isEmpty)\b/
const FROM_REPORTS: EvidenceKind[] = [
  'setups',
  'closing',
  'iterators',
  'held-memory',
  'records',
  'key-placement',
  'round-trips',
  'recomputation',
]

interface Known extends Pick<ProgramFacts, 'isBlock' | 'jvm'> {
  silentTasks?: Set<number>
}

/** Says which of a stage's tasks are. */
export function unreportedIn(
  pairs: ReportedTask[],
  { spark, name = '' }: Stage,
  plans: SqlPlan[],
  { silentTasks, isBlock, jvm }: Known,
): (pair: ReportedTask) => boolean {
  const commandsOf = (some: ReportedTask[]): number =>
    new Set(some.flatMap(({ reports }) => reports.map(({ command }) => command))).size
  const expected = spark?.operators.filter((operator) => RUNS_PYTHON.test(operator)).length ?? 0
  const isUnwatched = isBlock && !spark?.cached && commandsOf(pairs) < expected
  const plan = plans.find(({ id }) => id === spark?.query)
  const mayStopEarly = plan ? plan.nodes.some((node) => /Limit/.test(node.name)) : STOPS_EARLY.test(name)
  return (pair) => {
    if (jvm) return pair.reports.length === 0
    if (isUnwatched || silentTasks?.has(pair.task.spark?.id ?? -1)) return true
    // On a cluster a report comes only with a task's end. Any other task without one read a cache, or had no rows.
    return !silentTasks && commandsOf([pair]) < expected && (pair.task.status !== 'ok' || mayStopEarly)
  }
}

/** `unreported` counts the tasks whose work is part of the program's result. */
export function programEvidence(
  reports: TaskReport[],
  unreported: number,
  hasLog: boolean,
  { unwatched = [], isBlock, jvm, files }: ProgramFacts,
): Pick<Run, 'evidence' | 'unseen'> {
  const libraries = (key: 'unseen' | 'unseenRoundTrips'): string[] => [
    ...new Set(reports.flatMap((report) => report[key] ?? [])),
  ]
  const [hidden, quiet] = [libraries('unseen'), [...libraries('unseen'), ...libraries('unseenRoundTrips')]]
  const unfollowed = reports.flatMap(({ sites }) =>
    sites.flatMap(({ call, connection, closed }) => (connection && closed === undefined ? call : [])),
  )
  const why = `${isBlock ? 'their DataFrame was made before the block, or ' : ''}Spark stopped reading from them, as it does under show, take and limit, or they failed`
  const reasons: [kinds: EvidenceKind[], reason: string | false][] = [
    [
      FROM_REPORTS,
      Boolean(jvm) && files?.length === 0 && "No class of the user's with line numbers was found.",
    ],
    [
      ['tasks'],
      !hasLog &&
        "Spark's own account of the tasks was not to be had, as through Spark Connect, so failed tasks are not seen.",
    ],
    [['round-trips'], quiet.length > 0 && `The requests of ${listOf(quiet)} are not counted.`],
    [
      ['closing'],
      unfollowed.length > 0 &&
        `The closing of what ${listOf([...new Set(unfollowed)])} opens is not counted.`,
    ],
    [['setups', 'closing'], hidden.length > 0 && `The connections of ${listOf(hidden)} are not counted.`],
    [
      FROM_REPORTS,
      unreported > 0 && `The work of ${countOf(unreported, 'task')} is not counted, because ${why}.`,
    ],
    [FROM_REPORTS, unwatched.length > 0 && `Not watched, and so not counted: ${listOf(unwatched)}.`],
  ]
  const unseen = Object.fromEntries(
    reasons.flatMap(([kinds, reason]) => (reason ? kinds.map((kind) => [kind, reason]) : [])),
  ) as Record<string, string>
  return {
    evidence: ['tasks', ...FROM_REPORTS].filter((kind) => !unseen[kind]),
    unseen: {
      ...unseen,
      repeats: 'Only a program that runs more than once, as with --repeats, can show it.',
    },
  }
}
