import * as z from 'zod'

/** A sample record: the user's data. `position` is in collected order, from 0; `record` is JSON, cut short. */
const recordAtSchema = z.object({ position: z.number(), record: z.string() })

/** What a record-by-record look found in two outputs whose hashes differ. */
export const outputDifferenceSchema = z.object({
  /** Records that the other output lacks. Absent when the outputs were too large to match up in time. */
  onlyInBaseline: z.number().optional(),
  onlyInVariant: z.number().optional(),
  /** The first few of those; or, when they were not counted, the first that differ by position. */
  first: z.object({ baseline: z.array(recordAtSchema), variant: z.array(recordAtSchema) }).optional(),
  /** The fields whose values differ, as paths such as `id`, `meta.at` or `[1]`. */
  fields: z.array(z.string()).optional(),
  /** Fields that were set aside, because they differ between two passes of one variant. */
  ignored: z.array(z.string()).optional(),
  /** Records that differ only as sums do when they are added in another order. They count as equal. */
  rounding: z.object({ records: z.number(), largestRelative: z.number() }).optional(),
  /** Whether the records that match are in the same order. */
  sameOrder: z.boolean(),
})

export type OutputDifference = z.infer<typeof outputDifferenceSchema>
export type RecordAt = z.infer<typeof recordAtSchema>
