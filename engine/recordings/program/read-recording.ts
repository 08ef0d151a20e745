// Reads what `partscope.record` wrote. It is data throughout, and nothing in it is ever run.
import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { InputError } from '../../model/errors.ts'
import { runError } from '../../model/run-error.ts'
import type { Run } from '../../model/run.ts'
import { formatBytes, MB } from '../../model/units.ts'
import { Application } from '../event-log/application.ts'
import { fields } from '../event-log/events.ts'
import type { TaskReport } from '../probe-report.ts'
import { programRun } from './program-run.ts'
import { headerSchema, RECORDING_FORMAT, reportSchema } from './recording-schema.ts'

/** Unpacked. That is about half a million tasks. */
const MAX_BYTES = 1024 * MB
const MAX_LINE_BYTES = 64 * MB
const START = '{"partscope":"recording"'

async function* blocksOf(path: string): AsyncGenerator<string> {
  yield* pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding(
    'utf8',
  ) as AsyncIterable<string>
}

/** By its first bytes, or by its name unless it is an exported comparison, which is plain JSON. */
export async function isRecording(path: string): Promise<boolean> {
  const isNamed = /\.partscope$/i.test(path)
  try {
    if (isNamed)
      for await (const first of createReadStream(path, { end: 0, encoding: 'latin1' })) return first !== '{'
    for await (const block of blocksOf(path)) return block.startsWith(START)
  } catch {
    // It is not gzip.
  }
  return isNamed
}

async function* linesOf(path: string, name: string): AsyncGenerator<string> {
  let [rest, size] = ['', 0]
  for await (const block of blocksOf(path)) {
    if (size === 0 && !block.startsWith(START)) throw Object.assign(new Error(), { code: 'FOREIGN' })
    if ((size += block.length) > MAX_BYTES || rest.length > MAX_LINE_BYTES)
      throw new InputError(
        `${name} is too large: a recording may unpack to ${formatBytes(MAX_BYTES)}, with ${formatBytes(MAX_LINE_BYTES)} on a line. Record a smaller block.`,
      )
    const lines = block.split('\n')
    lines[0] = rest + lines[0]
    rest = lines.pop() ?? ''
    yield* lines
  }
}

function refusal(error: unknown, path: string, line: number): InputError {
  const [name, { code, message }] = [basename(path), error as NodeJS.ErrnoException]
  if (error instanceof InputError) return error
  if (code === 'ENOENT') return new InputError(`There is no file at ${path}.`)
  if (code === 'FOREIGN' || message === 'incorrect header check')
    return new InputError(`${name} is not a Partscope recording.`)
  if (code === 'Z_BUF_ERROR')
    return new InputError(`${name} is cut short. Copy it again from where it was recorded.`)
  return new InputError(
    code?.startsWith('E') ? `Cannot read ${path}: ${message}` : `${name} is damaged, at its line ${line}.`,
  )
}

export async function readRecording(path: string): Promise<Run> {
  const name = basename(path)
  const application = new Application()
  const reports: TaskReport[] = []
  let [header, hasEnded, line] = [undefined as ReturnType<typeof headerSchema.parse> | undefined, false, 1]
  try {
    for await (const text of linesOf(path, name)) {
      const entry = fields(JSON.parse(text))
      if (!header && Number(entry.format) > RECORDING_FORMAT)
        throw new InputError(
          `${name} was recorded by a newer Partscope (format ${Number(entry.format)}). Update this one to open it.`,
        )
      if (!header) header = headerSchema.parse(entry)
      else if (entry.report) reports.push(reportSchema.parse(entry.report))
      else if (Object.hasOwn(application.handlers, String(entry.Event)))
        application.handlers[String(entry.Event)](entry)
      hasEnded = entry.end === true
      line++
    }
    if (!header || !hasEnded) throw Object.assign(new Error(), { code: 'Z_BUF_ERROR' })
  } catch (error) {
    throw refusal(error, path, line)
  }
  const { silentTasks, sources, startedAt, cores, interrupted, ...facts } = header
  const files = sources.map((file) => ({ ...file, path: file.name }))
  const run = programRun(
    name,
    { ...facts, sources: files, isBlock: true, contexts: [{ reports, silentTasks }] },
    [application.finish(name)],
  )
  return {
    ...run,
    status: facts.failure ? 'failed' : interrupted ? 'stopped' : 'ok',
    error: facts.failure && runError(name, { kind: 'job', ...facts.failure }),
    cores,
    spark: run.spark && { ...run.spark, cores, startedAt: new Date(1000 * startedAt).toISOString() },
  }
}
