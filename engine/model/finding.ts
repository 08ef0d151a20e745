import * as z from 'zod'

export const findingSchema = z.object({
  /** One of FINDING_CODES. Kept as text, so that a comparison from a later version still opens. */
  code: z.string(),
  variant: z.string(),
  /** A few words. */
  title: z.string().optional(),
  /** Whole by itself, with the evidence in numbers. */
  message: z.string(),
  /** `wrong`: the answer or a resource is at risk. `slow`: time or memory is lost. `note`: worth knowing. */
  severity: z.enum(['wrong', 'slow', 'note']).optional(),
  /** The same numbers, for scripts. */
  evidence: z.record(z.string(), z.number()).optional(),
  /** Where to look, in this variant's column. */
  chart: z
    .object({
      row: z.enum(['tasks', 'setups', 'heap', 'ordering', 'plan', 'sweep', 'source']),
      stage: z.number().optional(),
      partition: z.number().optional(),
      step: z.number().optional(),
    })
    .optional(),
  /** As in `job.ts:12`. */
  place: z.string().optional(),
  /** The task time of one pass that it costs, where that is known. It ranks findings of one severity. */
  lostMs: z.number().optional(),
  fix: z.object({ typescript: z.string(), pyspark: z.string(), scala: z.string() }).optional(),
})

/** A rule that lacked its evidence for one run. */
export const notCheckedSchema = z.object({ code: z.string(), variant: z.string(), reason: z.string() })

export type NotChecked = z.infer<typeof notCheckedSchema>
export type Finding = z.infer<typeof findingSchema>
