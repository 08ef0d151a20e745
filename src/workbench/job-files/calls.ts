import type { Session } from '../session.ts'
import type { JobFileCalls } from './api.ts'
import { Drafts } from './drafts.ts'
import { JobFiles } from './job-files.ts'

export function jobFileCalls({ runtime }: Session): JobFileCalls {
  const files = new JobFiles(runtime.appFolder)
  const drafts = new Drafts(runtime.homeFolder)
  const outlining = () => import('../../../engine/commands/outline.ts')

  return {
    outlineJob: async ({ path }) => (await outlining()).outlineJob(path),
    outlineDraft: async (draft) =>
      (await outlining()).outlineText(draft.path ?? drafts.stagedPath(draft), draft.text),

    async readJobFile({ path }) {
      // The engine says what is not a job, and why.
      const { readJob } = await outlining()
      readJob(path)
      return files.read(path)
    },

    jobFileVersion: async ({ path }) => files.version(path),
    saveJobFile: async ({ draft, as }) => files.save(draft, as),
    keepDraft: async (draft) => drafts.keep(draft),
    dropDraft: async ({ id }) => drafts.drop(id),
    listDrafts: async () => drafts.list(),

    async stageDraft(draft) {
      const path = drafts.stage(draft)
      files.bringNeighbour(path, draft.text)
      return path
    },
  }
}
