// A job's text, and what the names at its top say without running it.
import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../model/errors.ts'
import { isAddress, isJar, JOB_KINDS } from '../model/file-kinds.ts'
import type { JobNames, JobOutline } from '../model/job-outline.ts'
import { isNameList, offeredVariants, withDefaults } from './variant-names.ts'

const MAX_JOB_BYTES = 64 * 1024 * 1024

/** Windows PowerShell saves UTF-16. */
export function readText(path: string): string {
  const bytes = readFileSync(path)
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes)
}

export function readJobSource(path: string): string {
  try {
    const stats = statSync(path)
    if (stats.isDirectory()) throw new InputError(`${path} is a folder. A job is one ${JOB_KINDS} file.`)
    // A jar has no text, and may be of any size.
    if (isJar(path)) return ''
    if (stats.size > MAX_JOB_BYTES)
      throw new InputError(`${basename(path)} is over 64 MB, the limit for a job.`)
    return readText(path)
  } catch (error) {
    if (error instanceof InputError) throw error
    const { code, message } = error as NodeJS.ErrnoException
    throw new InputError(
      code === 'ENOENT' ? `There is no job file at ${path}.` : `Cannot read ${path}: ${message}`,
    )
  }
}

/** `derived` names each variant that the language derives, and the export that it comes from. */
export function outlineOf(
  path: string,
  source: string,
  { values, ownVariants, hidden }: JobNames,
  derived: Record<string, string>,
): JobOutline {
  const name = basename(path)
  const offered =
    ownVariants && !hidden ? offeredVariants([...values.keys()], ownVariants, derived) : undefined
  const wanted = values.get('compare')
  const compare = isNameList(wanted) ? wanted : undefined
  // A `compare` that is computed or wrong leaves the variants unknown; running the job says what is wrong.
  const known =
    !values.has('compare') || compare?.every((one) => offered?.some((variant) => variant.name === one))
  const [data, partitions] = [values.get('data'), values.get('partitions')]
  const heapLimitMb = values.get('heapLimitMb') ?? values.get('heap_limit_mb')
  return {
    name,
    path,
    source,
    variants: offered && known ? withDefaults(name, offered, compare) : undefined,
    partitions: typeof partitions === 'number' ? partitions : undefined,
    heapLimitMb: typeof heapLimitMb === 'number' ? heapLimitMb : undefined,
    hasData: values.has('data') || hidden,
    dataPath: typeof data === 'string' && !isAddress(data) ? resolve(dirname(path), data) : undefined,
  }
}
