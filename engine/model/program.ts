// What only a watched program has: where its time went, its functions, and hashes of what it gave.
import * as z from 'zod'

const count = z.number().int().nonnegative()

/** Sampled time on one of the user's lines, callees included, over all tasks. */
export const lineSchema = z.object({ place: z.string(), ms: z.number() })

export const profileSchema = z.object({
  /** A frame with a place is one line of a function of the user's. Any other is a library's function. */
  frames: z.array(z.object({ name: z.string(), place: z.string().optional() })),
  /** Indexes of frames, the outermost first, with the time in the last. The empty stack is Spark's own work. */
  stacks: z.array(z.object({ frames: z.array(count), ms: z.number() })),
})

/** A function of the user's that was given to an operator. */
export const stepSchema = z.object({
  name: z.string(),
  /** The operator, such as `map` or `udf`. */
  api: z.string(),
  /** Of the function, and of the line that gave it to its operator. */
  place: z.string().optional(),
  appliedAt: z.string().optional(),
  records: count,
  /** Sampled. */
  ms: z.number(),
  /** Present when it saw a partition more than once. The figures are what every time but one adds up to. */
  repeated: z
    .object({
      times: count,
      records: count,
      ms: z.number(),
      /** Connections and round trips. */
      calls: count,
      writes: z.boolean(),
      /** What asked for the partition, as in `count at etl.py:9`. */
      actions: z.array(z.string()),
      /** One of them only looked at the first records, to infer a schema. */
      inference: z.boolean(),
      /** One task ran it twice, because the query's plan holds it twice. */
      inPlan: z.boolean(),
    })
    .optional(),
})

/** What one action returned or wrote. */
export const outputSchema = z.object({
  /** The method that was called. Every write through Spark is `write`. */
  action: z.string(),
  place: z.string().optional(),
  /** Absent for a single value. */
  records: count.optional(),
  /** Rows that a DataFrame wrote have no order, so their two hashes are equal. */
  ordered: z.string().optional(),
  unordered: z.string().optional(),
  /** As `unordered`, with floating-point numbers rounded. */
  rounded: z.string().optional(),
  /** Why it has no hashes. */
  unseen: z.string().optional(),
})

/** An output of the baseline beside its counterpart. One side is absent when it has none. */
export const outputPairSchema = z.object({
  baseline: outputSchema.optional(),
  variant: outputSchema.optional(),
  output: z.enum(['identical', 'reordered', 'different', 'unknown']),
  /** They differ only as sums do when they are added in another order. */
  rounding: z.literal(true).optional(),
})

export const sourceFileSchema = z.object({ name: z.string(), path: z.string(), source: z.string() })

export type Line = z.infer<typeof lineSchema>
export type Profile = z.infer<typeof profileSchema>
export type ProgramStep = z.infer<typeof stepSchema>
export type ProgramOutput = z.infer<typeof outputSchema>
export type OutputPair = z.infer<typeof outputPairSchema>
export type SourceFile = z.infer<typeof sourceFileSchema>
