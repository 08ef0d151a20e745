import type { Session } from '../session.ts'
import type { JobFileCalls } from './api.ts'

export function jobFileCalls(_session: Session): JobFileCalls {
  return {
    outlineJob: async ({ path }) => (await import('../../../engine/jobs/outline.ts')).outlineJob(path),
  }
}
