import { existsSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { Backend } from '../measuring/backend.ts'
import { InputError } from '../model/errors.ts'
import { JOB_KINDS } from '../model/file-kinds.ts'
import { jvm } from './spark/jvm/backend.ts'
import { pySpark } from './spark/python/backend.ts'
import { threads } from './threads/backend.ts'

export const BACKENDS: Backend[] = [threads, pySpark, jvm]

export function backendFor(path: string): Backend {
  const backend = BACKENDS.find((one) => one.accepts(path))
  if (backend) return backend
  if (existsSync(path) && statSync(path).isDirectory())
    throw new InputError(`${path} is a folder. A job is one ${JOB_KINDS} file.`)
  throw new InputError(`${basename(path)} is not a job: a job is a ${JOB_KINDS} file.`)
}
