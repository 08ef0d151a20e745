// TypeScript and JavaScript jobs, on this machine's worker threads. Its parts load when they are first used.
import type { Backend } from '../../measuring/backend.ts'
import { isScriptFile } from '../../model/file-kinds.ts'

export const threads: Backend = {
  accepts: isScriptFile,
  outline: async (path, source) => (await import('./job/outline.ts')).outlineScript(path, source),
  open: async (...what) => (await import('./session.ts')).openOnThreads(...what),
}
