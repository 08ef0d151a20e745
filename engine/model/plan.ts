// A variant's pipeline: its operators, cut into stages. Counts are from the inspection pass.
import * as z from 'zod'

const count = z.number().int().nonnegative()

/** An operator within one stage. A wide operator is a step on each side of its shuffle. */
export const planStepSchema = z.object({
  /** Its index in `steps`. */
  id: count,
  /** The id of the stage that runs it. `take` may run its last stage in several rounds, with later ids. */
  stage: count,
  operator: z.string(),
  /** Which part of the operator this is: "combine, then write". */
  detail: z.string().optional(),
  partitions: count,
  /** The line of the job that added it, as in `job.ts:12`. */
  place: z.string().optional(),
  /** Numbers, strings and the like in all the records that it gave. Counted from a `groupByKey` on. */
  values: count.optional(),
  /** About how many characters those values take to write. */
  characters: count.optional(),
  /** Calls of the user's functions. Absent when the operator has none. */
  calls: count.optional(),
  /** Records that it gave. For a step that writes a shuffle, the records written. */
  records: count.optional(),
})

export const planEdgeSchema = z.object({
  /** Step ids. `from` is always the lower. */
  from: count,
  to: count,
  /** `narrow`: within a task. `driver`: a sample or counts that a later stage needs, and no records. */
  kind: z.enum(['narrow', 'shuffle', 'driver']),
  records: count.optional(),
  /** Written to the shuffle, in a timed pass. */
  bytes: count.optional(),
})

export const planSchema = z.object({ steps: z.array(planStepSchema), edges: z.array(planEdgeSchema) })

export type PlanStep = z.infer<typeof planStepSchema>
export type PlanEdge = z.infer<typeof planEdgeSchema>
export type Plan = z.infer<typeof planSchema>
