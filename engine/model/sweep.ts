// A comparison repeated over several settings.
import * as z from 'zod'

export const sweepPointSchema = z.object({
  partitions: z.number(),
  workers: z.number(),
  batchSize: z.number(),
  /** In the order of the comparison's runs. Figures are absent unless the status is `ok`. */
  runs: z.array(
    z.object({
      variant: z.string(),
      status: z.enum(['ok', 'failed', 'stopped']),
      error: z.object({ message: z.string() }).optional(),
      wallMs: z.object({ median: z.number(), samples: z.array(z.number()) }).optional(),
      setups: z.number().optional(),
      peakLiveHeapBytes: z.number().optional(),
      peakPythonHeapBytes: z.number().optional(),
      /** Against the baseline at this point. Absent for the baseline itself. */
      time: z.enum(['faster', 'slower', 'same', 'unclear']).optional(),
      output: z.enum(['identical', 'reordered', 'different', 'unknown']).optional(),
    }),
  ),
})

export const sweepSchema = z.object({
  points: z.array(sweepPointSchema),
  /**
   * The fastest run of a variant whose output never differed from the baseline's. `point` indexes `points`, and the
   * comparison's own runs are of that point. Absent when no run finished.
   */
  best: z.object({ point: z.number(), variant: z.string(), message: z.string() }).optional(),
})

export type SweepPoint = z.infer<typeof sweepPointSchema>
export type Sweep = z.infer<typeof sweepSchema>
