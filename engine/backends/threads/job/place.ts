import { existsSync, readFileSync } from 'node:fs'
import { SourceMap, type SourceMapping, type SourceMapPayload } from 'node:module'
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

/** The frames of a stack that are the job's own. */
export function jobFramesOf(stack: string | undefined): string {
  return (stack ?? '')
    .split('\n')
    .filter((frame) => frame.includes(JOB_MODULE_NAME))
    .join('\n')
}

let latest: { modulePath: string; map: SourceMap; lines: Map<string, string[]> } | undefined

/** The lines of the user's own files in a stack, the innermost first, each with its text. */
function userLines(stack: string | undefined, modulePath: string): { place: string; text: string }[] {
  const frames = [...(stack ?? '').matchAll(/partscope-job\.mjs:(\d+):(\d+)/g)]
  if (frames.length === 0 || !existsSync(`${modulePath}.map`)) return []
  if (latest?.modulePath !== modulePath) {
    const payload = JSON.parse(readFileSync(`${modulePath}.map`, 'utf8')) as SourceMapPayload
    const lines = new Map(
      payload.sources.map((source, at) => [String(source), payload.sourcesContent?.[at]?.split('\n') ?? []]),
    )
    latest = { modulePath, map: new SourceMap(payload), lines }
  }
  const { map, lines } = latest
  return frames.flatMap(([, line, column]) => {
    const {
      originalSource,
      originalLine = 0,
      generatedLine,
    } = map.findEntry(Number(line) - 1, Number(column) - 1) as Partial<SourceMapping>
    if (originalSource === undefined || generatedLine !== Number(line) - 1) return []
    const name = basename(decodeURIComponent(originalSource.replace(/%(?![0-9a-f]{2})/gi, '%25')))
    return { place: `${name}:${originalLine + 1}`, text: lines.get(originalSource)?.[originalLine] ?? '' }
  })
}

/** The innermost line of the user's own files in a stack, as in `job.ts:12`. */
export function placeIn(stack: string | undefined, modulePath: string): string | undefined {
  return userLines(stack, modulePath).at(0)?.place
}

/** As in `const connect = () => ctx.setup()`. */
const PASSES_ON =
  /^\s*(export )?(const \w+ = (async )?\([^()]*\)[^=]*=>|return)\s+(await |new )?[\w.]+\([^()]*\);?\s*$/

/** The same, but for lines that only pass the call on. */
export function sitePlaceIn(stack: string | undefined, modulePath: string): string | undefined {
  const lines = userLines(stack, modulePath)
  return (lines.find(({ text }) => !PASSES_ON.test(text)) ?? lines.at(-1))?.place
}
