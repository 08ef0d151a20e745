// A rewrite of a program, and what is known of whether it is right.
import * as z from 'zod'

/** The findings that a rewrite is offered for. */
export const FIXABLE_CODES = ['setup-per-record', 'materialized-partition', 'recomputed']

const findingAt = { code: z.string(), place: z.string().optional() }

export const rewriteSchema = z.object({
  /** The script first, and then the modules of the user's that were measured. Lines end in \n. */
  files: z.array(z.object({ name: z.string(), path: z.string(), before: z.string(), after: z.string() })),
  /** The findings that it mends. `how` follows "It". */
  changes: z.array(z.object({ ...findingAt, how: z.string() })),
  /** Those that it leaves, each with the line that stands in the way. */
  refusals: z.array(z.object({ ...findingAt, reason: z.string() })),
})

export const fixSchema = rewriteSchema.extend({
  /** `unproven`: no check failed, and some could not be made. `none`: there is no rewrite. */
  status: z.enum(['proven', 'unproven', 'failed', 'none']),
  /** A unified diff. */
  patch: z.string(),
  checks: z.array(
    z.object({ name: z.string(), result: z.enum(['passed', 'failed', 'not checked']), detail: z.string() }),
  ),
})

export type Rewrite = z.infer<typeof rewriteSchema>
export type Fix = z.infer<typeof fixSchema>
