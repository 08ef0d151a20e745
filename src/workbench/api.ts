// The one typed API. The window and the command line both reach the product through it.
import * as z from 'zod'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { DatasetPreview } from '../../engine/model/dataset.ts'
import { type Rewrite, rewriteSchema } from '../../engine/model/fix.ts'
import { recipeSchema } from '../../engine/model/generator.ts'
import type { LiveTasks, PrintSource } from '../../engine/model/live.ts'
import type { DatasetProfile } from '../../engine/model/partitioning.ts'
import type { Progress } from '../../engine/model/progress.ts'
import { readOptionsSchema } from '../../engine/model/read-options.ts'
import {
  compareRequestSchema,
  fixRequestSchema,
  profileRequestSchema,
  scriptsRequestSchema,
  sweepRequestSchema,
} from '../../engine/model/request.ts'
import type { Calls } from './calls.ts'
import type { ExportFormat } from './exporters/list.ts'
import { type HistoryCalls, historySchemas, idSchema } from './history/api.ts'
import { type JobFileCalls, jobFileSchemas } from './job-files/api.ts'
import { type Preferences, preferencesSchema } from './preferences.ts'

export interface Example {
  id: string
  title: string
  /** Its group in the gallery. The examples of one topic are neighbours in the list. */
  topic: string
  /** What to look for, in two sentences. */
  description: string
  /** The job file. */
  path: string
  source: string
  /** Present when it is opened and not run: event logs that were recorded from that source. */
  logs?: string[]
}

const path = z.string().min(1)

/** Each call's one argument. A host checks it against this before it calls the workbench. */
const ownSchemas = {
  listExamples: z.undefined(),
  openDataset: z.strictObject({ path, read: readOptionsSchema.optional() }),
  /**
   * Rows for each partition, and the most frequent keys. It reads every row when it has a column to count.
   * The next such call cancels it, and so does a comparison.
   */
  profileDataset: profileRequestSchema,
  cancelProfile: z.undefined(),
  /** Writes a seeded CSV file, whole or not at all. It replaces whatever is at `path`. */
  generateDataset: z.strictObject({ path, recipe: recipeSchema }),
  /** Runs and, unless `save` is false, saves. One at a time. */
  compare: compareRequestSchema.extend({ save: z.boolean().optional() }),
  /** The same at several settings. */
  sweep: sweepRequestSchema.extend({ save: z.boolean().optional() }),
  /** Spark event logs (files, folders or zips) and recordings. One run for each. */
  importLogs: z.strictObject({ paths: z.array(path).min(1), save: z.boolean().optional() }),
  /** Runs unchanged programs. */
  profileScripts: scriptsRequestSchema.extend({ save: z.boolean().optional() }),
  /** Writes the rewrite for one program of a comparison, and runs nothing. */
  proposeRewrite: z.strictObject({ id: idSchema, variant: z.string() }),
  /** Runs a script and its rewrite, and says whether that is proven. */
  fixProgram: fixRequestSchema.extend({ save: z.boolean().optional() }),
  /** Gives the paths that it wrote. `path` is a folder when a module has changed. */
  saveRewrite: z.strictObject({ files: rewriteSchema.shape.files.min(1), path }),
  /** Writes the Python package as a wheel, and gives its path. */
  saveWheel: z.strictObject({ folder: path }),
  /** Or a recording. By its first bytes, for a file that was opened or dropped. */
  isEventLog: z.strictObject({ path }),
  /** Ends whatever is loading or running. A cancelled comparison still gives what it had measured. */
  cancel: z.undefined(),
  /** Whether Spark is being kept running for the next comparison. */
  isSparkWarm: z.undefined(),
  /** Looks for Spark and Java, and starts neither. */
  checkSpark: z.strictObject({ sparkSubmit: path.optional() }),
  getNotices: z.undefined(),
  stopSpark: z.undefined(),
  /** Writes the format that the path's extension names. Sample records stay out unless `withSamples`. */
  exportComparison: z.strictObject({ id: idSchema, path, withSamples: z.boolean().optional() }),
  /** The same as text, for a browser to download. `name` chooses the format. */
  renderExport: z.strictObject({ id: idSchema, name: path, withSamples: z.boolean().optional() }),
  listExportFormats: z.undefined(),
  saveImage: z.strictObject({
    path: path.regex(/\.(png|svg)$/i, 'must end in .png or .svg'),
    base64: z.base64(),
  }),
  getPreferences: z.undefined(),
  /** Changes only those that are given. */
  setPreferences: preferencesSchema,
}

interface CallResults {
  listExamples: Example[]
  openDataset: DatasetPreview
  profileDataset: DatasetProfile
  cancelProfile: void
  generateDataset: void
  compare: Comparison
  sweep: Comparison
  importLogs: Comparison
  profileScripts: Comparison
  proposeRewrite: Rewrite
  fixProgram: Comparison
  saveRewrite: string[]
  saveWheel: string
  isEventLog: boolean
  cancel: void
  isSparkWarm: boolean
  checkSpark: { sparkSubmit?: string; advice?: string }
  getNotices: string
  stopSpark: void
  exportComparison: void
  renderExport: string
  listExportFormats: ExportFormat[]
  saveImage: void
  getPreferences: Preferences
  setPreferences: void
}

export const callSchemas = { ...ownSchemas, ...jobFileSchemas, ...historySchemas }

export type WorkbenchCalls = Calls<typeof ownSchemas, CallResults> & JobFileCalls & HistoryCalls

export type WorkbenchEvent =
  | {
      type: 'progress'
      progress: Progress
      /** Of `profileDataset`, which runs beside other work. */ ofProfile?: true
    }
  | { type: 'jobOutput'; text: string; source?: PrintSource }
  | { type: 'tasks'; live: LiveTasks }
  | { type: 'spark'; isWarm: boolean }
