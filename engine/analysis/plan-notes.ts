import type { SqlPlan } from '../model/spark.ts'
import { countOf, formatBytes, formatMs } from '../model/units.ts'

const BOUNDARIES: [RegExp, string][] = [
  [/^BatchEvalPython/, 'rows pickled to Python and back'],
  [/^ArrowEval|InPandas|InArrow|^PythonMapIn/, 'Arrow batches to Python and back'],
  [/^DeserializeToObject/, 'rows become objects'],
  [/^SerializeFromObject/, 'objects become rows'],
  [/^(Shuffle|Broadcast)?Exchange/, 'rows sent between tasks'],
]

/** Whether a step of a physical plan is fused by code generation, and whether it serialises rows. */
export function planNote({ name, codegen }: SqlPlan['nodes'][number]): string {
  const boundary = BOUNDARIES.find(([pattern]) => pattern.test(name))?.[1]
  return [codegen !== undefined && `codegen ${codegen}`, boundary].filter(Boolean).join(', ')
}

/** What a step measured, in a few words. */
export function planFigures({ name, table, rows, ms, python }: SqlPlan['nodes'][number]): string {
  const known = (value: number | undefined, say: (value: number) => string): string | false =>
    value !== undefined && say(value)
  return [
    table !== undefined && !name.includes(table) && table,
    python?.functions.join(', '),
    known(rows, (count) => countOf(count, 'row')),
    python?.runMs === undefined && known(ms, formatMs),
    known(python?.startMs, (time) => `${formatMs(time)} starting workers`),
    known(python?.runMs, (time) => `${formatMs(time)} in Python`),
    known(python?.sentBytes, (bytes) => `${formatBytes(bytes)} sent`),
    known(python?.returnedBytes, (bytes) => `${formatBytes(bytes)} back`),
  ]
    .filter(Boolean)
    .join(' · ')
}
