import type { ColumnType, Detected } from '../../model/dataset.ts'
import type { DecodeContext, PartedSource } from '../format.ts'
import { readJson } from '../json/json-records.ts'
import { parquetColumns, parquetRecords } from '../parquet/parquet-format.ts'
import { checkedColumns, readUpToLimit, textSource, unusedOptionWarnings, type Emit } from '../record-file.ts'
import { isPlainObject } from '../store/packed-value.ts'
import { RecordWriter } from '../store/record-writer.ts'
import { StoreWriter } from '../store/store-writer.ts'
import { widen } from '../store/type-tally.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { readLines } from '../text/lines.ts'
import { describeParts, progressOver } from './parts-summary.ts'

/** Reads the parts of a format whose records carry their own types. */
export async function readRecordParts(
  source: PartedSource,
  format: 'json' | 'jsonl' | 'text' | 'parquet',
  { folder, options, onProgress }: DecodeContext,
): Promise<StoredDataset> {
  const store = new StoreWriter(folder, options.rowsLimit)
  try {
    const writer = new RecordWriter(store)
    const { types, ...otherOptions } = options
    const typesOnlyKeys = Object.keys(types ?? {}).every((name) =>
      source.keys.some((key) => key.name === name),
    )
    const warnings = unusedOptionWarnings(source.name, typesOnlyKeys ? otherOptions : options)
    const declared = new Map<string, ColumnType>()
    const shadowed = new Set<string>()
    const counts: number[] = []
    const report = progressOver(source, onProgress)
    let detected: Detected | undefined
    for (const [index, { file, encoding, values }] of source.parts.entries()) {
      const before = store.rows
      const keys = Object.fromEntries(source.keys.map(({ name }, i) => [name, values[i]]))
      const emit: Emit = (record, decimals) => {
        if (values.length === 0) return writer.write(record, decimals)
        // Spark's name for the one column of a text file.
        const own = isPlainObject(record) ? record : { value: record }
        for (const { name } of source.keys) if (Object.hasOwn(own, name)) shadowed.add(name)
        writer.write({ ...own, ...keys }, decimals)
      }
      if (format !== 'parquet') {
        const text = textSource(file, encoding, options, warnings, (fraction) =>
          report(index, fraction, store.rows),
        )
        const found = await readUpToLimit(format === 'text' ? readLines : readJson, text, store, emit)
        if (store.rows > before) detected ??= { ...found, encoding }
      } else if (file.bytes > 0) {
        for (const { name, type } of await parquetColumns(file))
          declared.set(name, widen(declared.get(name) ?? 'empty', type))
        for await (const batch of parquetRecords(file, warnings)) {
          for (const record of batch) if (!store.refusesRow()) emit(record)
          if (store.hasRefused) break
          report(index, 0, store.rows)
        }
      }
      counts.push(store.rows - before)
      if (writer.hasTooManyKeys) checkedColumns(writer, source.name)
      report(index, 1, store.rows)
      if (store.hasRefused) break
    }

    const found = new Map([...writer.columns().map(({ name, type }) => [name, type] as const), ...declared])
    // A footer cannot say that some values have more digits than a number holds.
    for (const { name, type } of writer.columns()) {
      if (found.get(name) === 'integer' && type === 'bigint') found.set(name, 'bigint')
      if (found.get(name) === 'number' && (type === 'mixed' || type === 'text')) found.set(name, 'decimal')
    }
    for (const { name } of source.keys) found.delete(name)
    // An object puts keys that are numbers first, so the order is the footers'.
    const names = new Set([...declared.keys(), ...found.keys()].filter((name) => found.has(name)))
    const columns = [...names].map((name) => ({ name, type: found.get(name) ?? 'empty' })).concat(source.keys)
    for (const [name, type] of declared) {
      if (type === 'mixed')
        warnings.push(
          `${source.name}: the parts differ in the type of column ${JSON.stringify(name)}. Each value keeps its own.`,
        )
    }
    const summary = describeParts(source, {
      counts,
      warnings,
      shadowed: [...shadowed],
      detected: detected ?? { format },
    })
    return store.finish({ ...summary, columns }, writer.shapes)
  } finally {
    store.close()
  }
}
