// What a log shows of the user's own function in a stage, which it cannot see inside.
import type { Run, Stage } from '../model/run.ts'
import { formatMs, listOf } from '../model/units.ts'
import { sum } from './statistics.ts'

const MAIN_SHARE = 0.5
const RUNS_PYTHON = /Python|InPandas|InArrow/
const TYPED = /^Map(Elements|Partitions|Groups)$/

function inPython({ spark }: Run, stage: Stage, taskMs: number): string | undefined {
  const nodes =
    spark?.sqlPlans.flatMap((plan) =>
      plan.nodes.filter(({ python, stages }) => python && stages?.includes(stage.id)),
    ) ?? []
  const names = listOf([...new Set(nodes.flatMap(({ python }) => python?.functions ?? []))])
  // Steps that follow each other run at once, so their times overlap.
  const measured = Math.min(taskMs, Math.max(0, ...nodes.map(({ python }) => python?.runMs ?? 0)))
  if (measured >= MAIN_SHARE * taskMs)
    return `spends ${formatMs(measured)} of that in Python${names && `, in ${names}`}`
  const { cpuMs, gcMs = 0, fetchWaitMs = 0 } = stage.spark?.totals ?? {}
  if (measured > 0 || cpuMs === undefined || !stage.spark?.operators.some((name) => RUNS_PYTHON.test(name)))
    return undefined
  const busyMs = sum([cpuMs, gcMs, fetchWaitMs])
  return busyMs > (1 - MAIN_SHARE) * taskMs
    ? undefined
    : `runs Python${names && ` (${names})`}, while its JVM threads work for only ${formatMs(busyMs)}`
}

function inTypedMap({ spark }: Run, stage: Stage): string | undefined {
  const nodes =
    spark?.sqlPlans.find((plan) => plan.nodes.some(({ stages }) => stages?.includes(stage.id)))?.nodes ?? []
  const own = new Set(nodes.filter(({ stages }) => stages?.includes(stage.id)).map(({ codegen }) => codegen))
  const isThere = nodes.some(
    ({ name, codegen }) =>
      TYPED.test(name) && (codegen === undefined ? stage.spark?.operators.includes(name) : own.has(codegen)),
  )
  return isThere ? 'runs a typed map of yours, which Spark does not time by itself' : undefined
}

/** The end of a sentence about the stage, or nothing where no function of the user's is its main cost. */
export function functionInStage(run: Run, stage: Stage, taskMs: number): string | undefined {
  return stage.spark?.housekeeping ? undefined : (inPython(run, stage, taskMs) ?? inTypedMap(run, stage))
}
