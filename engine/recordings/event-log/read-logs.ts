import { basename } from 'node:path'
import type { LoadProgress } from '../../datasets/stored-dataset.ts'
import { Cancelled, InputError } from '../../model/errors.ts'
import type { Run } from '../../model/run.ts'
import { countOf, formatCount, MB } from '../../model/units.ts'
import { CutShort } from '../../compression/byte-reader.ts'
import { unpacked } from '../../compression/list.ts'
import { Application } from './application.ts'
import { EventLines } from './event-lines.ts'
import { findLogs } from './find-logs.ts'
import type { Log } from './log-layout.ts'

export interface ImportedLog {
  run: Run
  warnings: string[]
}

type OnProgress = (progress: LoadProgress) => void

/** A folder of more is a History Server's, and the user has to choose. */
const MAX_LOGS = 12
/** After this many lines and no event, it is some other kind of file. */
const PATIENT_LINES = 20
/** Logs shrink 10 to 60 times. */
const MAX_RATIO = 1000
const FREE_BYTES = 256 * MB

function notALog(name: string): InputError {
  return new InputError(
    `${name} is not a Spark event log: it holds no event. Spark writes one where spark.eventLog.dir says, when spark.eventLog.enabled is true.`,
  )
}

async function readLog({ name, files, warnings: known }: Log, onProgress?: OnProgress): Promise<ImportedLog> {
  const application = new Application()
  const lines = new EventLines(name, application.handlers)
  const bytes = files.reduce((total, file) => total + file.bytes, 0)
  const warnings = [...known]
  let [read, plain] = [0, 0]
  async function* counted(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const block of blocks) {
      read += block.length
      yield block
    }
  }
  for (const file of files) {
    let isCut = false
    try {
      for await (const block of unpacked(file.path, counted(await file.open()))) {
        lines.push(block)
        if (lines.events === 0 && lines.lines > PATIENT_LINES) throw notALog(name)
        if ((plain += block.length) > FREE_BYTES && plain > MAX_RATIO * read) {
          throw new InputError(
            `${name} unpacks to over ${formatCount(MAX_RATIO)} times its size, which is the limit. If you trust it, unpack it first.`,
          )
        }
        onProgress?.({ rows: lines.events, fraction: Math.min(1, read / bytes) })
      }
    } catch (error) {
      if (error instanceof InputError || error instanceof Cancelled) throw error
      if (!(error instanceof CutShort))
        throw new InputError(`${file.path} cannot be read: ${(error as Error).message}`)
      isCut = true
    }
    if (lines.endFile() || isCut)
      warnings.push(`${file.path} ends in the middle of an event, which is left out.`)
  }
  if (lines.events === 0) throw notALog(name)

  const run = application.finish(name)
  const { count, line } = lines.unreadable
  if (count > 0)
    warnings.push(
      `${name}, line ${formatCount(line)}: not an event, and left out (${countOf(count, 'line')} in all). The figures may be too low.`,
    )
  if (!run.spark?.ended)
    warnings.push(
      `${name} has no end: its application is still running, or was killed. The figures are of the part that is logged.`,
    )
  if (application.failedJobs > 0)
    warnings.push(`In ${name}, ${countOf(application.failedJobs, 'job')} failed.`)
  return { run, warnings }
}

/** One run for each log in a file, a folder or a zip. */
export async function readLogs(path: string, onProgress?: OnProgress): Promise<ImportedLog[]> {
  const { logs, close } = await findLogs(path)
  try {
    if (logs.length === 0) throw notALog(path)
    if (logs.length > MAX_LOGS)
      throw new InputError(
        `${path} holds ${countOf(logs.length, 'log')}. Choose the ones to open, such as ${logs[0].name}.`,
      )
    const imported: ImportedLog[] = []
    for (const log of logs) imported.push(await readLog(log, onProgress))
    return imported
  } catch (error) {
    // A file inside a zip or a folder has a name that the user may never have seen.
    const isInside = error instanceof InputError && !error.message.includes(basename(path))
    throw isInside ? new InputError(`${basename(path)}: ${error.message}`) : error
  } finally {
    close()
  }
}

/** Whether a file or folder starts as an event log does. It reads next to nothing. */
export async function isEventLog(path: string): Promise<boolean> {
  const found = await findLogs(path).catch(() => undefined)
  try {
    const file = found?.logs[0]?.files[0]
    if (!file) return false
    for await (const block of unpacked(file.path, await file.open())) {
      if (block.length > 0)
        return /^\s*\{\s*"Event"\s*:\s*"(SparkListener|DBCEvent|org\.apache\.spark)/.test(
          block.toString('utf8', 0, 200),
        )
    }
    return false
  } catch {
    // The reader of datasets will say what is wrong with it.
    return false
  } finally {
    found?.close()
  }
}
