// What is told of a comparison while it runs.
import type { Task } from './run.ts'

/** Who printed. The driver has no variant, and a variant's own code outside its tasks has no partition. */
export interface PrintSource {
  variant?: string
  stage?: number
  partition?: number
}

/** Tasks that have just ended. */
export interface LiveTasks {
  variant: string
  /** Counts this variant's passes. The tasks of a new pass replace those of the last. */
  pass: number
  tasks: (Pick<Task, 'partition' | 'worker' | 'status' | 'startMs' | 'endMs'> & { stage: number })[]
}

export function liveTask(
  { partition, worker, status, startMs, endMs }: Task,
  stage: number,
): LiveTasks['tasks'][number] {
  return { stage, partition, worker, status, startMs, endMs }
}
