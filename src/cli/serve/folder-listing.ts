// A browser's own file dialog would show the wrong machine, so the page lists the server's folders.
import { readdir, stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join, resolve, sep } from 'node:path'
import { InputError } from '../../../engine/model/errors.ts'
import type { FolderListing } from '../../preload/bridge.ts'
import { reasonOf } from '../../workbench/reason.ts'

const MAX_ENTRIES = 2000

/** Of the folder at `typed`, or of the one that holds the file there. */
export async function listFolder(typed = '.'): Promise<FolderListing> {
  const path = resolve(typed.replace(/^~(?=$|[\\/])/, homedir()))
  try {
    const isFolder = (await stat(path)).isDirectory()
    const folder = isFolder ? path : dirname(path)
    const all = await readdir(folder, { withFileTypes: true })
    const visible = all.filter(({ name }) => !name.startsWith('.'))
    visible.sort(
      (a, b) => +b.isDirectory() - +a.isDirectory() || a.name.localeCompare(b.name, 'en', { numeric: true }),
    )
    const entries = await Promise.all(
      visible.slice(0, MAX_ENTRIES).map(async (entry) => {
        const own = join(folder, entry.name)
        const target = entry.isSymbolicLink() ? await stat(own).catch(() => entry) : entry
        return { name: entry.name, path: own, isFolder: target.isDirectory() }
      }),
    )
    const prefix = folder.endsWith(sep) ? folder : folder + sep
    return {
      folder,
      prefix,
      parent: dirname(folder),
      file: isFolder ? undefined : path,
      entries,
      unlisted: visible.length - entries.length,
    }
  } catch (error) {
    throw new InputError(`Cannot open ${path}: ${reasonOf(error)}.`)
  }
}
