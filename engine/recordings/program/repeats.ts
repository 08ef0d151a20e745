// Several runs of one program as one.
import { pairOutputs } from '../../analysis/program-output.ts'
import { median } from '../../analysis/statistics.ts'
import type { Run } from '../../model/run.ts'

/** Shows the run nearest the median time, or else the one that did not finish. */
export function mergeRepeats(runs: Run[]): Run {
  const finished = runs.filter(({ status }) => status === 'ok')
  const failed = runs.find(({ status }) => status === 'failed')
  if (failed || finished.length < 2) return { ...(failed ?? finished[0] ?? runs[0]), passes: runs.length }
  const samples = finished.flatMap(({ wallMs }) => wallMs?.median ?? [])
  const distance = ({ wallMs }: Run): number => Math.abs((wallMs?.median ?? 0) - median(samples))
  const [shown, ...others] = finished.toSorted((a, b) => distance(a) - distance(b))
  const pairs = others.flatMap((other) => pairOutputs(shown.outputs ?? [], other.outputs ?? []))
  const changing = pairs.flatMap(({ output, baseline }) => (output === 'different' ? [baseline] : []))
  const isShuffled = pairs.some(({ output }) => output === 'reordered')
  const { repeats: _, ...unseen } = shown.unseen ?? {}
  return {
    ...shown,
    passes: runs.length,
    // Each run has a Spark of its own, so the samples already hold the luck of their workers.
    wallMs: samples.length > 0 ? { median: median(samples), samples, setNoise: 0 } : undefined,
    evidence: [...(shown.evidence ?? []), 'repeats'],
    unseen,
    varies: changing.length > 0 || isShuffled ? { records: changing.length > 0, fields: [] } : undefined,
    outputs: shown.outputs?.map((output) =>
      changing.includes(output)
        ? { action: output.action, place: output.place, unseen: 'it differs from one run to the next' }
        : output,
    ),
  }
}
