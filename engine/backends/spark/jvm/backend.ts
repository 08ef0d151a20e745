// Scala and Java jobs, on the user's own Spark. Its parts load when they are first used.
import type { Backend } from '../../../measuring/backend.ts'
import { isJar, isJvmSource } from '../../../model/file-kinds.ts'

export const jvm: Backend = {
  accepts: (path) => isJvmSource(path) || isJar(path),
  outline: async (path, source) => (await import('./outline.ts')).outlineJvm(path, source),
  open: async (...what) =>
    (await import('../session.ts')).openOnSpark((await import('./language.ts')).jvmJobs, ...what),
}
