import { mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { toJson } from '../exporters/json.ts'
import { writeWhole } from '../whole-file.ts'
import { clearAway } from '../../../engine/processes/held-files.ts'

/**
 * Writes a comparison that the history would not take, since a command has ended by the time its warning is read.
 * Gives the path, or nothing if that fails too. The folder is the user's alone, because it holds sample records.
 */
export async function spareCopy(comparison: Comparison): Promise<string | undefined> {
  let folder: string | undefined
  try {
    folder = await mkdtemp(join(tmpdir(), 'partscope-unsaved-'))
    const path = join(folder, `${comparison.id}.json`)
    writeWhole(path, toJson(comparison))
    return path
  } catch {
    if (folder) await clearAway(folder)
    return undefined
  }
}
