import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api'

/** A database in memory that never downloads an extension. */
export async function connectDuckDb(settings: Record<string, string> = {}): Promise<DuckDBConnection> {
  const offline = { autoinstall_known_extensions: 'false', autoload_known_extensions: 'false' }
  return (await DuckDBInstance.create(':memory:', { ...offline, ...settings })).connect()
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}
