// A JSON export from any Partscope. It is only read: the job in it is text.
import { isUtf8 } from 'node:buffer'
import { createHash } from 'node:crypto'
import { open, readFile, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { formatBytes, MB } from '../../../engine/model/units.ts'
import { withoutSamples } from '../exporters/samples.ts'
import { reasonOf } from '../reason.ts'
import type { Session } from '../session.ts'
import { parseComparison } from './document.ts'
import { faultOf } from './plausible.ts'

const MAX_BYTES = 256 * MB
const HEAD_BYTES = 1024
/** How every export starts. `format` alone could be a dataset's first column. */
const OPENING = /^\s*\{\s*"format"\s*:\s*\d+\s*,\s*"id"\s*:\s*"[^"]*"\s*,\s*"createdAt"\s*:/
const PLAIN_ID = /^\w[\w-]{0,63}$/
const REMEDY = 'Export it again as JSON from the Partscope that made it.'

/** `--json > file` in Windows PowerShell writes UTF-16. JSON starts in ASCII, so its zeros tell even without a mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be'
  return (first === 0xff && second === 0xfe) || (first > 0 && second === 0) ? 'utf-16le' : 'utf-8'
}

function decoded(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes)
  // A mark is doubled when one tool adds it to another's.
  return new TextDecoder(encoding).decode(bytes).replace(/^\ufeff+/, '')
}

export async function isExport(path: string): Promise<boolean> {
  try {
    // Opening a pipe would wait for its writer.
    if (!(await stat(path)).isFile()) return false
    const file = await open(path)
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES)).finally(() => file.close())
    return OPENING.test(decoded(buffer.subarray(0, bytesRead)))
  } catch {
    // Whatever reads it next says why it cannot.
    return false
  }
}

async function readText(path: string): Promise<string> {
  try {
    const stats = await stat(path)
    if (!stats.isFile()) throw new Error('it is not a file')
    if (stats.size > MAX_BYTES)
      throw new Error(`it is over ${formatBytes(MAX_BYTES)}, the limit for an export`)
    const bytes = await readFile(path)
    // Read on, its names and its source would be changed without a word.
    if (encodingOf(bytes) === 'utf-8' && !isUtf8(bytes))
      throw new Error('it is not text in UTF-8 or UTF-16. Save it as UTF-8, or export it again')
    return decoded(bytes)
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new InputError(
      isMissing ? `There is no file at ${path}.` : `Cannot open ${path}: ${reasonOf(error)}.`,
    )
  }
}

/** A tool that reads JSON and writes it again, such as PowerShell, may put a time in its own zone. */
function inUtc(time: string): string {
  const isRewritten = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)$/.test(time) && !/T.*Z$/.test(time)
  return isRewritten && !Number.isNaN(Date.parse(time)) ? new Date(time).toISOString() : time
}

async function readExport(path: string): Promise<Comparison> {
  const [name, text] = [basename(path), await readText(path)]
  if (!/"format"\s*:\s*\d/.test(text))
    throw new InputError(`${name} is not a Partscope export: it has no format number.`)
  const comparison = parseComparison(text, name, REMEDY)
  for (const dated of [comparison, ...(comparison.origins ?? [])]) dated.createdAt = inUtc(dated.createdAt)
  const fault = faultOf(comparison)
  if (fault) throw new InputError(`${name} is damaged at ${fault[0]} (${fault[1]}). ${REMEDY}`)
  return comparison
}

/** The same for a comparison with its sample records and without. Both went through the schema, so their keys are in one order. */
function contentId(comparison: Comparison): string {
  const content = JSON.stringify({ ...withoutSamples(comparison), id: '' })
  return createHash('sha256').update(content).digest('hex').slice(0, 12)
}

export async function openExport(path: string, save: boolean, session: Session): Promise<Comparison> {
  const read = await readExport(path)
  if (!save) return read
  const ownId = contentId(read)
  // A file chooses its id, so it may claim that of another comparison. It never replaces that one, or passes for it.
  for (const id of PLAIN_ID.test(read.id) ? [read.id, ownId] : [ownId]) {
    const comparison = { ...read, id }
    // If the history cannot be read, saving says why.
    const holder = await session.history.holder(id).catch(() => undefined)
    if (!holder) return session.saveOrWarn(comparison, path)
    if (!holder.comparison || contentId(holder.comparison) !== ownId) continue
    const told = session.withNews(comparison)
    if (holder.isDeleted) await session.history.restore([id])
    return told
  }
  throw new InputError(`${basename(path)} cannot be saved: other comparisons have its id. ${REMEDY}`)
}
