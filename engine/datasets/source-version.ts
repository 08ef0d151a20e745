import { join } from 'node:path'
import { listFolder, type Listing } from './folder/listing.ts'
import { statSource, versionOf } from './source-file.ts'
import { logOf, LOGS, type TableKind, tableKindOf } from './tables/table-kind.ts'

/** What is at a path now. `version` differs once any of its data does. */
export function look(path: string): { version: string; bytes: number; listing?: Listing; table?: TableKind } {
  const stats = statSource(path)
  if (stats.isFile()) return { version: versionOf(stats), bytes: Number(stats.size) }
  const table = tableKindOf(path)
  if (table)
    return {
      version: `${versionOf(statSource(join(path, LOGS[table])))} ${logOf(path, table).join()}`,
      bytes: 0,
      table,
    }
  const listing = listFolder(path)
  const version = JSON.stringify([listing.parts.map((part) => [part.name, part.version]), listing.warnings])
  return { version, bytes: 0, listing }
}

/** Nothing when the path can no longer be read. */
export function versionAt(path: string): string | undefined {
  try {
    return look(path).version
  } catch {
    return undefined
  }
}

/** What has become of a dataset since it had this version, in words that follow its name. */
export function changeSince(version: string | undefined, path: string): string | undefined {
  const now = versionAt(path)
  if (now === version) return undefined
  return now === undefined ? 'was moved or deleted' : 'changed'
}
