import * as z from 'zod'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Calls } from '../calls.ts'

export interface HistoryEntry {
  id: string
  createdAt: string
  job?: string
  dataset?: string
  variants: string[]
  summary: string
}

/** A comparison's id, or as much of its start as tells it from the others. */
export const idSchema = z.string().min(1)

export const historySchemas = {
  /** Newest first. */
  listHistory: z.undefined(),
  getComparison: z.strictObject({ id: idSchema }),
}

export type HistoryCalls = Calls<
  typeof historySchemas,
  { listHistory: HistoryEntry[]; getComparison: Comparison }
>
