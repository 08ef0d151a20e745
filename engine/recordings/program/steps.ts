// A program's functions over all its tasks, and which of them saw a partition more than once.
import { highest, sum } from '../../analysis/statistics.ts'
import type { ProgramStep } from '../../model/program.ts'
import type { StepReport, TaskReport } from '../probe-report.ts'

/** One function's pass over one partition. */
interface Visit {
  step: StepReport
  report: TaskReport
}

/** Arguments that repeat this much could be the same by chance, as country codes are. */
const MIN_DISTINCT_SHARE = 0.75

/** A loop in the program makes a new step of the same function each time round. */
export const stepKey = ({ api, name, place, appliedAt }: StepReport): string =>
  JSON.stringify([api, name, place, appliedAt])

/** A UDF does not know which query calls it, so only its first arguments tell that it has seen these rows. */
function sawSameRows(a: Visit, b: Visit): boolean {
  const [shorter, longer] = [a, b].map(({ step }) => step.firstInputs).sort((x, y) => x.length - y.length)
  const distinct = new Set(longer)
  if (longer.length === 0) return a.step.step === b.step.step && a.step.records > 0 && b.step.records > 0
  if (distinct.size < 2 || shorter.length === 0) return false
  if (shorter.every((digest, at) => digest === longer[at])) return true
  // A filter on the UDF's result runs it for all rows, and then again for those that are kept.
  const isFiltered = a.report.task === b.report.task && distinct.size >= MIN_DISTINCT_SHARE * longer.length
  return isFiltered && a.step.firstInputs.includes(b.step.firstInputs[0])
}

function sameRowsOf(visits: Visit[]): Visit[][] {
  const byPartition = Map.groupBy(
    visits,
    ({ step }) => `${step.split} ${step.firstInputs.length > 0 || step.step}`,
  )
  return [...byPartition.values()].flatMap((own) => {
    // A task that Spark ran twice, by speculation or after a lost executor, is no fault of the program's.
    const firstTask = new Map<string, number>()
    const groups: Visit[][] = []
    for (const visit of own.toSorted((a, b) => b.step.records - a.step.records)) {
      const { stage, partition, task } = visit.report
      if ((firstTask.get(`${stage} ${partition}`) ?? task) !== task) continue
      firstTask.set(`${stage} ${partition}`, task)
      if (
        !groups
          .slice(-100)
          .find(([first]) => sawSameRows(first, visit))
          ?.push(visit)
      )
        groups.push([visit])
    }
    return groups
  })
}

function repeatedOf(visits: Visit[], actionOf: (report: TaskReport) => string): ProgramStep['repeated'] {
  const groups = sameRowsOf(visits).filter(({ length }) => length > 1)
  if (groups.length === 0) return undefined
  const again = groups.flatMap((group) => group.slice(1))
  const sites = again.flatMap(({ step, report }) =>
    report.sites.filter((site) => site.step === step.step && (site.connection || site.kind === 'round-trip')),
  )
  const roundTrips = sites.filter(({ kind }) => kind === 'round-trip')
  const inOrder = groups.flat().sort((a, b) => a.report.task - b.report.task)
  const actions = [...new Set(inOrder.map(({ report }) => actionOf(report)))]
  return {
    times: highest(groups.map(({ length }) => length)),
    records: sum(again.map(({ step }) => step.records)),
    ms: sum(again.map(({ step }) => step.ms)),
    calls: sum((roundTrips.length > 0 ? roundTrips : sites).map(({ calls }) => calls)),
    writes: sites.some(({ writes }) => writes),
    actions: actions.slice(0, 10),
    inference: actions.some((action) => /^(toDF|createDataFrame) /.test(action)),
    inPlan: groups.some((group) => new Set(group.map(({ report }) => report.task)).size < group.length),
  }
}

/** By `stepKey`, in the order that they first ran. */
export function stepsOf(
  reports: TaskReport[],
  actionOf: (report: TaskReport) => string,
): Map<string, ProgramStep> {
  const visits = reports.flatMap((report) => report.steps.map((step) => ({ step, report })))
  return new Map(
    [...Map.groupBy(visits, ({ step }) => stepKey(step))].map(([key, all]) => {
      const { name, api, place, appliedAt } = all[0].step
      const own = all.filter(({ report }) => !report.failed)
      const [records, ms] = [sum(own.map(({ step }) => step.records)), sum(own.map(({ step }) => step.ms))]
      return [key, { name, api, place, appliedAt, records, ms, repeated: repeatedOf(own, actionOf) }]
    }),
  )
}
