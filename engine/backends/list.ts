import { existsSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { Backend } from '../measuring/backend.ts'
import { InputError } from '../model/errors.ts'
import { pySpark } from './spark/python/backend.ts'
import { threads } from './threads/backend.ts'

export const BACKENDS: Backend[] = [threads, pySpark]

export function backendFor(path: string): Backend {
  const backend = BACKENDS.find((one) => one.accepts(path))
  if (backend) return backend
  if (existsSync(path) && statSync(path).isDirectory())
    throw new InputError(`${path} is a folder. A job is one .ts, .js or .py file.`)
  throw new InputError(`${basename(path)} is not a job: a job is a .ts, .js or .py file.`)
}
