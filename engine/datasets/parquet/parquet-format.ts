import { setImmediate } from 'node:timers/promises'
import type { Column } from '../../model/dataset.ts'
import type { DecodeContext, Format, SourceFile } from '../format.ts'
import { quoted } from '../messages.ts'
import { unusedOptionWarnings } from '../record-file.ts'
import type { Primitive } from '../store/entry-list.ts'
import { pack } from '../store/packed-value.ts'
import { StoreWriter } from '../store/store-writer.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import type { ParquetFile } from './parquet-file.ts'

async function open(file: SourceFile): Promise<ParquetFile> {
  return new (await import('./parquet-file.ts')).ParquetFile(file)
}

/** From the footer alone, so a column that proves to be `bigint` or `decimal` is `integer` or `number` here. */
export async function parquetColumns(file: SourceFile): Promise<Column[]> {
  const source = await open(file)
  source.close()
  return source.columns
}

/** By the id that a table format has given it, the name of each column. */
export async function parquetFieldIds(file: SourceFile): Promise<Map<number, string>> {
  const source = await open(file)
  source.close()
  return source.fieldIds
}

/** The file's rows in batches. `warnings` is added to after the last. */
export async function* parquetRecords(
  file: SourceFile,
  warnings: string[],
): AsyncIterable<Record<string, unknown>[]> {
  const source = await open(file)
  try {
    yield* source.batches()
    warnings.push(...source.warnings())
  } finally {
    source.close()
  }
}

function writeRow(row: Record<string, unknown>, columns: Column[], store: StoreWriter): void {
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i]
    const value = row[column.name]
    if (typeof value === 'bigint') column.type = 'bigint'
    else if (typeof value === 'string' && column.type === 'number') column.type = 'decimal'
    if (typeof value === 'object' && value !== null) store.columns[i].packed(pack(value))
    else store.columns[i].primitive(value as Primitive)
  }
  store.endRow()
}

async function storeRows(
  source: ParquetFile,
  file: SourceFile,
  context: DecodeContext,
): Promise<StoredDataset> {
  const { columns } = source
  const store = new StoreWriter(context.folder, context.options.rowsLimit)
  try {
    store.addColumns(columns.length)
    for (const batch of source.batches()) {
      for (const row of batch) if (!store.refusesRow()) writeRow(row, columns, store)
      if (store.hasRefused) break
      context.onProgress?.({ rows: store.rows, fraction: store.rows / source.rows })
      // Reading is synchronous, and a report has to leave the process.
      await setImmediate()
    }
    const warnings = [...unusedOptionWarnings(file.name, context.options), ...source.warnings()]
    for (const { name } of columns
      .filter(({ type }) => type === 'bigint' || type === 'decimal')
      .slice(0, 5)) {
      warnings.push(
        `${file.name}: some values in column ${quoted(name)} have more digits than a number holds. ` +
          'Such integers are bigints, and such decimals are text.',
      )
    }
    return store.finish(
      { name: file.name, path: file.path, columns, warnings, detected: { format: 'parquet' } },
      [{ kind: 'object', keys: columns.map(({ name }) => name), columns: columns.map((_, i) => i) }],
    )
  } finally {
    store.close()
  }
}

export const parquet: Format = {
  // A CSV can start with PAR1 too, but not with a control character after it.
  accepts: ({ head, name }) =>
    (head.toString('latin1', 0, 4) === 'PAR1' && [0x15, 0x19].includes(head[4])) ||
    (/^PAR[1E]/.test(head.toString('latin1', 0, 4)) && head.includes(0)) ||
    /\.(parquet|parq)$/i.test(name),
  async decode(file, context) {
    const source = await open(file)
    try {
      return await storeRows(source, file, context)
    } finally {
      source.close()
    }
  },
}
