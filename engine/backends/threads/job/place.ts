import { existsSync, readFileSync } from 'node:fs'
import { SourceMap, type SourceMapping } from 'node:module'
import { basename } from 'node:path'
import { inspect } from 'node:util'

/** Whatever was thrown, in a form that can cross threads. */
export interface Thrown {
  message: string
  stack?: string
}

/** How a job's frames are known in a stack. */
export const JOB_MODULE_NAME = 'partscope-job.mjs'

const MAX_MESSAGE_LENGTH = 2000

export function describeThrown(thrown: unknown): Thrown {
  const { name, message, stack } = Object(thrown) as Partial<Error>
  let text = typeof thrown === 'string' ? thrown : inspect(thrown, { breakLength: Infinity })
  if (typeof message === 'string' && message)
    text = name && name !== 'Error' ? `${name}: ${message}` : message
  else if (thrown instanceof Error) text = thrown.name
  if (text.length > MAX_MESSAGE_LENGTH) text = `${text.slice(0, MAX_MESSAGE_LENGTH)}…`
  return { message: text, stack: typeof stack === 'string' ? stack.slice(-20_000) : undefined }
}

let latest: { modulePath: string; map: SourceMap } | undefined

/** The innermost line of the user's own files in a stack, as in `job.ts:12`. */
export function placeIn(stack: string | undefined, modulePath: string): string | undefined {
  const frames = [...(stack ?? '').matchAll(/partscope-job\.mjs:(\d+):(\d+)/g)]
  if (frames.length === 0 || !existsSync(`${modulePath}.map`)) return undefined
  if (latest?.modulePath !== modulePath)
    latest = { modulePath, map: new SourceMap(JSON.parse(readFileSync(`${modulePath}.map`, 'utf8'))) }
  const { map } = latest
  for (const [, line, column] of frames) {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1) as Partial<SourceMapping>
    if (entry.originalSource === undefined || entry.generatedLine !== Number(line) - 1) continue
    return `${basename(decodeURIComponent(entry.originalSource.replace(/%(?![0-9a-f]{2})/gi, '%25')))}:${(entry.originalLine ?? 0) + 1}`
  }
  return undefined
}
