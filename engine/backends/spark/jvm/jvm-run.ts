// The JVM's probe reports in the Python probe's shape. Here its runs shed what only Python has.
import { highest } from '../../../analysis/statistics.ts'
import type { Passes } from '../../../measuring/backend.ts'
import type { Run, Stage } from '../../../model/run.ts'
import type { AnsweredPass } from '../assemble-run.ts'

export const UNSEEN = {
  'key-placement': 'On the JVM, keys are not checked against their partitioner.',
  grouping: 'On the JVM, what becomes of grouped values is not seen.',
}

/** Tasks share one heap, so a task's own is what it has gathered in collections. */
function withHeld({ tasks, ...stage }: Stage, isMeasured: boolean): Stage {
  return {
    ...stage,
    tasks: tasks.map(({ pythonMs: _, ...task }) => ({
      ...task,
      peakLiveHeapBytes: isMeasured && !task.unreported ? (task.held?.bytes ?? 0) : undefined,
    })),
  }
}

export function onTheJvm<R extends Omit<Run, 'variant' | 'status'>>(
  { python: _, ...run }: R,
  builtin?: boolean,
): Omit<R, 'python'> {
  const isMeasured = !builtin && (run.evidence?.includes('held-memory') || run.error?.kind === 'heap-limit')
  const stages = run.stages.map((stage) => withHeld(stage, isMeasured))
  const peaks = stages.flatMap(({ tasks }) =>
    tasks.flatMap(({ peakLiveHeapBytes }) => peakLiveHeapBytes ?? []),
  )
  return {
    ...run,
    stages,
    peakLiveHeapBytes: peaks.length > 0 ? highest(peaks) : undefined,
    evidence: run.evidence?.filter((kind) => !(kind in UNSEEN)),
    unseen: { ...run.unseen, ...UNSEEN },
    spark: run.spark && { ...run.spark, jvm: { builtin } },
  }
}

export function asJvmRun<R extends Omit<Run, 'variant' | 'status'>>(
  run: R,
  variant: string,
  { shown }: Passes<AnsweredPass>,
): Omit<R, 'python'> {
  const shuffledRecords = shown?.spark?.logged.shuffledRecords
  return onTheJvm({ ...run, shuffledRecords }, variant === 'builtin' || undefined)
}
