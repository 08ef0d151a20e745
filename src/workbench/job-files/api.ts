import * as z from 'zod'
import type { JobOutline } from '../../../engine/model/job-outline.ts'
import type { Calls } from '../calls.ts'

const path = z.string().min(1)

export const jobFileSchemas = {
  /** Reads a job without running it. */
  outlineJob: z.strictObject({ path }),
}

export type JobFileCalls = Calls<typeof jobFileSchemas, { outlineJob: JobOutline }>
