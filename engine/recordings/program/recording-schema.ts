// The lines of a recording. A file from anywhere is checked here, once.
import * as z from 'zod'
import { outputSchema, profileSchema } from '../../model/program.ts'
import { misuseSchema } from '../../model/run.ts'
import { siteSchema } from '../../model/site.ts'

/** Raised only by a change that an older reader would misread. */
export const RECORDING_FORMAT = 1

const count = z.number().int().nonnegative()
const ms = z.number().nonnegative()
const maybe = z.boolean().optional()
const text = z.string().optional()

export const headerSchema = z.object({
  /** Seconds since 1970. */
  startedAt: z.number().min(0).max(1e11),
  cores: count.optional(),
  outputs: z.array(outputSchema).max(1000).optional(),
  sources: z.array(z.object({ name: z.string(), source: z.string() })),
  unwatched: z.array(z.string()),
  silentTasks: z.array(count).optional(),
  interrupted: maybe,
  failure: z.object({ message: z.string(), place: text }).optional(),
  profile: z.array(z.object({ frames: profileSchema.shape.frames, ms })),
})

const tallySchema = siteSchema.extend({
  task: z.string(),
  records: count,
  positions: z.array(count),
  places: z.array(z.string()),
  batches: count.optional(),
  inRecordFunction: maybe,
  concurrent: maybe,
  batched: maybe,
})

export const reportSchema = z.object({
  task: count,
  stage: count,
  partition: count,
  pid: count,
  command: count,
  startedAt: ms,
  failed: z.boolean(),
  elapsedMs: ms,
  stalledMs: ms.optional(),
  stopped: z.boolean().default(false),
  printed: z.string().default(''),
  recordsIn: count.optional(),
  setups: count,
  teardowns: count,
  setupMs: ms,
  teardownMs: ms,
  gcMs: ms,
  setupPoints: z.array(z.tuple([ms, count, count])),
  steps: z.array(
    z.object({
      step: count,
      api: z.string(),
      name: z.string(),
      place: text,
      appliedAt: text,
      split: count,
      records: count,
      ms,
      firstInputs: z.array(count),
    }),
  ),
  sites: z.array(tallySchema),
  misuses: z.array(misuseSchema.pick({ kind: true, place: true, records: true })),
  unseen: z.array(z.string()).optional(),
  unseenRoundTrips: z.array(z.string()).optional(),
  memory: z.object({ peakBytes: ms, atMs: z.array(ms), bytes: z.array(ms) }).optional(),
  held: z.object({ records: count, bytes: ms, place: text, api: text }).optional(),
})
