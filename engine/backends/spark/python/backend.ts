// Python jobs, on the user's own Spark. Its parts load when they are first used.
import type { Backend } from '../../../measuring/backend.ts'
import { isPythonFile } from '../../../model/file-kinds.ts'

export const pySpark: Backend = {
  accepts: isPythonFile,
  outline: async (path, source) => (await import('./outline.ts')).outlinePython(path, source),
  open: async (...what) =>
    (await import('../session.ts')).openOnSpark((await import('./language.ts')).pythonJobs, ...what),
}
