// What a run would take at another size. Nothing here is measured.
import * as z from 'zod'

export const projectionTargetSchema = z.strictObject({
  /** N times the rows. */
  rowFactor: z
    .number({ error: 'must be a number' })
    .positive({ error: 'must be above 0' })
    .max(1e9, { error: 'must be at most 1,000,000,000' }),
  cores: z
    .int({ error: 'must be a whole number' })
    .min(1, { error: 'must be 1 or more' })
    .max(1e6, { error: 'must be at most 1,000,000' }),
  /** By default, as many as were measured. */
  partitions: z
    .int({ error: 'must be a whole number' })
    .min(1, { error: 'must be 1 or more' })
    .max(1e6, { error: 'must be at most 1,000,000' })
    .optional(),
})

export const projectionSchema = z.object({
  target: projectionTargetSchema,
  /** One for each run that finished. */
  runs: z.array(
    z.object({
      variant: z.string(),
      wallMs: z.number(),
      /** The projection from the low and the high end of the measured time's 95% interval. */
      lowMs: z.number().optional(),
      highMs: z.number().optional(),
      /** The part of `wallMs` that is Spark's fixed cost for each task and job. */
      fixedMs: z.number().optional(),
      setups: z.number().optional(),
      /** The most resources that are open at one time, over all cores. */
      openAtOnce: z.number().optional(),
      /** Of the largest task. */
      taskHeapBytes: z.number().optional(),
    }),
  ),
  assumptions: z.array(z.string()),
})

export type ProjectionTarget = z.infer<typeof projectionTargetSchema>
export type Projection = z.infer<typeof projectionSchema>
