import { host } from '../host.ts'
import { draftOf, isUnsaved, type OpenJob } from './open-job.ts'

/**
 * Gives a function that brings a job's draft up to date. It writes at once, so that a crash loses nothing, and
 * one call at a time, so that an older text never lands on a newer one.
 */
export function draftKeeper(onFailure: (error: Error) => void): (job: OpenJob) => void {
  const waiting = new Set<OpenJob>()
  let isWriting = false

  async function write(): Promise<void> {
    isWriting = true
    for (const job of waiting) {
      waiting.delete(job)
      await (isUnsaved(job) ? host.keepDraft(draftOf(job)) : host.dropDraft({ id: job.id })).catch(onFailure)
    }
    isWriting = false
  }

  return (job) => {
    waiting.add(job)
    if (!isWriting) void write()
  }
}
