import { readdirSync } from 'node:fs'
import { join } from 'node:path'

export const LOGS = { delta: '_delta_log', iceberg: 'metadata' } as const

export type TableKind = keyof typeof LOGS

/** The names of the files in a table's log. */
export function logOf(folder: string, kind: TableKind): string[] {
  try {
    return readdirSync(join(folder, LOGS[kind])).sort()
  } catch {
    return []
  }
}

export function tableKindOf(folder: string): TableKind | undefined {
  if (logOf(folder, 'delta').length > 0) return 'delta'
  return logOf(folder, 'iceberg').some((name) => /\.metadata\.json(\.gz)?$/.test(name))
    ? 'iceberg'
    : undefined
}
