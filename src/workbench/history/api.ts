import * as z from 'zod'
import type { TrendPoint } from '../../../engine/analysis/trend.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Calls } from '../calls.ts'
import type { JsonText } from '../json-text.ts'

export interface HistoryEntry {
  id: string
  createdAt: string
  job?: string
  dataset?: string
  variants: string[]
  summary: string
  /** The user's own. Neither is in its document, but the name can label its runs in `compareRuns`. */
  name?: string
  note?: string
  pinned?: true
  /** The export that it was opened from. Its code is then someone else's. */
  importedFrom?: string
}

export interface HistoryPage {
  entries: HistoryEntry[]
  hasMore: boolean
}

export interface Trend {
  job: string
  /** Oldest first. */
  points: TrendPoint[]
  /** Whether there are older ones than a trend shows. */
  hasMore: boolean
}

/** What running an entry again would run. */
export interface RerunPlan {
  sources: { name: string; path: string; source: string }[]
  settings: string[]
  /** When there are any, the user must see them and the sources, and agree. */
  cautions: string[]
  /** The dataset's path, when nothing is there now. */
  missingData?: string
}

/** A comparison's id, or as much of its start as tells it from the others. */
export const idSchema = z.string().min(1)

const id = idSchema
const path = z.string().min(1)
const ids = z.array(id).min(1)
const TWO_TO_SIX = { error: 'must be two to six runs' }

export const historySchemas = {
  /** Every entry, newest first. */
  listHistory: z.undefined(),
  /** Pinned entries first, then the newest. An entry must hold every word of `search`. */
  pageHistory: z.strictObject({
    search: z.string().optional(),
    /** Lists what can still be restored instead. */
    deleted: z.boolean().optional(),
    offset: z.int().nonnegative().optional(),
    limit: z.int().positive().optional(),
  }),
  /** With `keepsBlocks`, the caller must pass the result through `withTasks`. */
  getComparison: z.strictObject({ id, keepsBlocks: z.boolean().optional() }),
  /** By its whole id. Null for a comparison that is not in the history. */
  getEntry: z.strictObject({ id }),
  /** What is absent stays as it is, and empty text clears. */
  editEntry: z.strictObject({
    id,
    name: z.string().max(200, { error: 'must be at most 200 characters' }).optional(),
    note: z.string().max(10_000, { error: 'must be at most 10,000 characters' }).optional(),
    pinned: z.boolean().optional(),
  }),
  /** All or none. Gives their whole ids. */
  deleteEntries: z.strictObject({ ids }),
  restoreEntries: z.strictObject({ ids }),
  /** Runs nothing. Refuses an entry that cannot be run again. */
  planRerun: z.strictObject({ id }),
  /** With the stored source and settings. `agreed` answers the plan's cautions, and `data` replaces the dataset. */
  rerun: z.strictObject({
    id,
    agreed: z.boolean().optional(),
    data: path.optional(),
    save: z.boolean().optional(),
  }),
  /** Runs of saved comparisons, the first as the baseline. It runs nothing and is not saved. */
  compareRuns: z.strictObject({
    runs: z
      .array(z.strictObject({ id, variant: z.string() }))
      .min(2, TWO_TO_SIX)
      .max(6, TWO_TO_SIX),
  }),
  /** Of the job file that this entry ran. */
  getTrend: z.strictObject({ id }),
  /** A JSON export. It runs nothing and, unless `save` is false, is saved once however often it is opened. */
  openExport: z.strictObject({ path, save: z.boolean().optional() }),
  /** By its first bytes. */
  isExport: z.strictObject({ path }),
}

export type PageRequest = z.infer<typeof historySchemas.pageHistory>
export type EntryEdit = z.infer<typeof historySchemas.editEntry>
export type RerunRequest = z.infer<typeof historySchemas.rerun>
export type RunChoice = z.infer<typeof historySchemas.compareRuns>['runs'][number]

export type HistoryCalls = Calls<
  typeof historySchemas,
  {
    listHistory: HistoryEntry[]
    pageHistory: HistoryPage
    getComparison: JsonText<Comparison>
    getEntry: HistoryEntry | null
    editEntry: HistoryEntry
    deleteEntries: string[]
    restoreEntries: string[]
    planRerun: RerunPlan
    rerun: Comparison
    compareRuns: Comparison
    getTrend: Trend
    openExport: Comparison
    isExport: boolean
  }
>
