import * as z from 'zod'
import type { SyntaxProblem } from '../../../engine/model/job-outline.ts'
import type { JobOutline } from '../../../engine/model/job-outline.ts'
import type { Calls } from '../calls.ts'

const path = z.string().min(1)
const id = z.string().regex(/^[\w-]{1,64}$/)

/** A job's text as it is in the editor. */
export const draftSchema = z.strictObject({
  id,
  name: z.string().regex(/^[^/]+\.([cm]?[jt]s|py|scala|java|jar)$/i),
  text: z.string(),
  /** Absent until it has been saved. */
  path: path.optional(),
  /** Of the file at `path`, when it was last read or written. */
  version: z.string().optional(),
})

export type Draft = z.infer<typeof draftSchema>

export interface JobFile {
  name: string
  path: string
  /** Lines end in \n, whatever they end in on disk. */
  text: string
  /** Changes when the file's bytes do. */
  version: string
  isExample: boolean
}

export const jobFileSchemas = {
  /** Reads a job without running it. */
  outlineJob: z.strictObject({ path }),
  /** The same for text that may be unsaved, or wrong. */
  outlineDraft: draftSchema,
  readJobFile: z.strictObject({ path }),
  /** Cheap enough to poll. Gives null when the file is gone. */
  jobFileVersion: z.strictObject({ path }),
  /**
   * Writes the draft to its own file, and gives null instead if that is no longer the draft's version.
   * With `as` it replaces whatever is there.
   */
  saveJobFile: z.strictObject({ draft: draftSchema, as: path.optional() }),
  /** Keeps unsaved text until `dropDraft`. */
  keepDraft: draftSchema,
  dropDraft: z.strictObject({ id }),
  /** Newest first. */
  listDrafts: z.undefined(),
  /** Gives a file that can be run, for a draft that has none of its own. */
  stageDraft: draftSchema,
}

export type JobFileCalls = Calls<
  typeof jobFileSchemas,
  {
    outlineJob: JobOutline
    outlineDraft: { outline: JobOutline; problems: SyntaxProblem[] }
    readJobFile: JobFile
    jobFileVersion: string | null
    saveJobFile: { file: JobFile; note?: string } | null
    keepDraft: void
    dropDraft: void
    listDrafts: { drafts: Draft[]; unreadable: string[] }
    stageDraft: string
  }
>
