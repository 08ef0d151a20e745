// A JSON export from any Partscope. It is only read: the job in it is text.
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

const MOST_BYTES = 256 * MB
const HEAD_BYTES = 1024
/** How every export starts. `format` alone could be a dataset's first column. */
const OPENING = /^\s*\{\s*"format"\s*:\s*\d+\s*,\s*"id"\s*:\s*"[^"]*"\s*,\s*"createdAt"\s*:/
const PLAIN_ID = /^\w[\w-]{0,63}$/
const REMEDY = 'Export it again as JSON from the Partscope that made it.'

/** `--json > file` in Windows PowerShell writes UTF-16. */
function decoded(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes)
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
    if (stats.size > MOST_BYTES)
      throw new Error(`it is over ${formatBytes(MOST_BYTES)}, the limit for an export`)
    return decoded(await readFile(path))
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new InputError(
      isMissing ? `There is no file at ${path}.` : `Cannot open ${path}: ${reasonOf(error)}.`,
    )
  }
}

async function readExport(path: string): Promise<Comparison> {
  const [name, text] = [basename(path), await readText(path)]
  if (!/"format"\s*:\s*\d/.test(text))
    throw new InputError(`${name} is not a Partscope export: it has no format number.`)
  const comparison = parseComparison(text, name, REMEDY)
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
    if (holder.isDeleted) await session.history.restore([id])
    return comparison
  }
  throw new InputError(`${basename(path)} cannot be saved: other comparisons have its id. ${REMEDY}`)
}
