// What a job offers, from its text alone: opening a file must never run it.
import { backendFor } from '../backends/list.ts'
import type { Backend } from '../measuring/backend.ts'
import { readJobSource } from '../measuring/job-source.ts'
import { InputError } from '../model/errors.ts'
import { isScriptFile } from '../model/file-kinds.ts'
import type { JobOutline } from '../model/job-outline.ts'

/** Refuses a file that no backend accepts. */
export function readJob(path: string): string {
  backendFor(path)
  return readJobSource(path)
}

/** For text that is being written, and need not be on disk. */
export const outlineText: Backend['outline'] = (path, source) => backendFor(path).outline(path, source)

export async function outlineJob(path: string): Promise<JobOutline> {
  const { outline, problems } = await outlineText(path, readJob(path))
  // The other languages' grammars lack a few rare forms, so nothing is refused on their word.
  if (problems.length === 0 || !isScriptFile(path)) return outline
  throw new InputError(`${outline.name}:${problems[0].line}: ${problems[0].message}`)
}
