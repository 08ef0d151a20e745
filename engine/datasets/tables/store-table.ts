// Stores the rows of a table whose columns are declared.
import { existsSync, statSync } from 'node:fs'
import type { Column, Detected } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext, SourceFile } from '../format.ts'
import { unusedOptionWarnings } from '../record-file.ts'
import { openSource } from '../source-file.ts'
import { RecordWriter } from '../store/record-writer.ts'
import { StoreWriter } from '../store/store-writer.ts'
import type { StoredDataset } from '../stored-dataset.ts'

export type TableRow = Record<string, unknown>

export interface Table {
  name: string
  path: string
  kind: NonNullable<Detected['table']>
  /** In order. One with no type takes that of its values. */
  columns: { name: string; type?: Column['type'] }[]
  warnings: string[]
  parts: { name: string; batches(): AsyncIterable<TableRow[]> }[]
}

export function unsupported(table: string, feature: string): InputError {
  return new InputError(
    `${table} uses ${feature}, which Partscope does not read. Read it in Spark, and write it as plain Parquet.`,
  )
}

/** A file that a table's log names. */
export async function tableFile(table: string, path: string): Promise<SourceFile> {
  if (!existsSync(path))
    throw new InputError(`${table} needs the file ${path}, which is not there. Copy the whole table.`)
  return openSource(path, path.replace(/^.*[\\/]/, ''), statSync(path).size)
}

export async function storeTable(
  { name, path, kind, columns, warnings, parts }: Table,
  { folder, options, onProgress }: DecodeContext,
): Promise<StoredDataset> {
  const store = new StoreWriter(folder, options.rowsLimit)
  try {
    const writer = new RecordWriter(store)
    const files = parts.map((part) => ({ name: part.name, rows: 0 }))
    for (const [at, part] of parts.entries()) {
      const before = store.rows
      for await (const batch of part.batches()) {
        for (const row of batch)
          if (!store.refusesRow())
            writer.write(
              Object.fromEntries(
                columns.map(({ name }) => [name, Object.hasOwn(row, name) ? (row[name] ?? null) : null]),
              ),
            )
        onProgress?.({ rows: store.rows, fraction: at / parts.length })
        if (store.hasRefused) break
      }
      files[at].rows = store.rows - before
      if (store.hasRefused) break
    }
    const found = new Map(writer.columns().map((column) => [column.name, column.type]))
    const description = {
      name,
      path,
      columns: columns.map((column) => ({
        name: column.name,
        type: column.type ?? found.get(column.name) ?? 'empty',
      })),
      warnings: [...new Set(warnings), ...unusedOptionWarnings(name, options)],
      files: statSync(path).isDirectory() && files.length > 0 ? files : undefined,
      detected: { table: kind },
    }
    return store.finish(description, writer.shapes)
  } finally {
    store.close()
  }
}

/** The types that values, which are all text, cannot tell. */
export function timeTypeOf(declared: unknown): Column['type'] | undefined {
  return declared === 'date' ? 'date' : /^(local-)?timestamp/.test(String(declared)) ? 'timestamp' : undefined
}
