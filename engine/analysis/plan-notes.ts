import type { SqlPlan } from '../model/spark.ts'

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
