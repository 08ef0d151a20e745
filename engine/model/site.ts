// A line of the user's code that makes setups or round trips. A site is a place and a name, and never an argument.
import * as z from 'zod'

const count = z.number().int().nonnegative()

export const siteSchema = z.object({
  /** As in `etl.py:12`. Absent when no line of the user's led to the call. */
  place: z.string().optional(),
  /** As in `psycopg2.connect`. */
  call: z.string(),
  kind: z.enum(['setup', 'round-trip']),
  /** In one pass, by tasks that did not fail. */
  calls: count,
  /** Absent for what needs no closing, such as a model. */
  closed: count.optional(),
  /** The time inside the calls. For a job's `setup`, its teardowns are included. */
  ms: z.number(),
  /** The tasks that made the calls, the records that their function read, and their time. */
  tasks: count.optional(),
  records: count.optional(),
  taskMs: z.number().optional(),
  /** The calls of those tasks in which their number grew with the records. */
  perRecordCalls: count.optional(),
  /** The calls of task attempts that failed. They are no part of `calls`. */
  failedCalls: count.optional(),
  /** Round trips that took a millisecond or more. */
  slowCalls: count.optional(),
  /** The function that made the calls, as an index into the run's `steps`. */
  step: count.optional(),
  /** The user's lines that led to the call, the innermost first. Present when there are several. */
  via: z.array(z.string()).optional(),
  /** Each call opens a network or database connection. */
  connection: z.boolean().optional(),
  /** Resources that were left open, and that no later task used again. */
  leaked: count.optional(),
  /** The operator whose function made the calls, such as `map` or `udf`. */
  api: z.string().optional(),
  /** The package that was called, such as `redis`. */
  library: z.string().optional(),
  /** Some of the round trips change data outside Spark. */
  writes: z.boolean().optional(),
})

export type Site = z.infer<typeof siteSchema>

/** What a probe counted at one site in one task. */
export interface SiteTally extends Pick<
  Site,
  | 'place'
  | 'call'
  | 'kind'
  | 'calls'
  | 'closed'
  | 'ms'
  | 'connection'
  | 'leaked'
  | 'api'
  | 'library'
  | 'writes'
  | 'slowCalls'
  | 'step'
  | 'via'
> {
  /** Tells the tasks of one pass apart. */
  task: string
  /** The records that the calling function had read when the task ended. */
  records: number
  /** For an even sample of the calls, how many records had been read before each. */
  positions: number[]
  /** The calls came from a function that is called once for each record. */
  inRecordFunction?: boolean
  /** For a function that is given whole batches or groups, how many it was given. */
  batches?: number
  /** The calls came from threads of the user's, so they overlap. */
  concurrent?: boolean
  /** The calling function reads its records in batches. */
  batched?: boolean
  taskMs?: number
  failed?: boolean
}
