import { InputError } from '../model/errors.ts'
import { formatCount } from '../model/units.ts'
import { RecordWriter } from './store/record-writer.ts'
import { StoreWriter } from './store/store-writer.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'

const RECORDS_BETWEEN_REPORTS = 16_384

/** The name of the record's class, when a structured clone makes a plain object of it. */
function lostClassOf(record: unknown): string | undefined {
  if (typeof record !== 'object' || record === null) return undefined
  const prototype = Object.getPrototypeOf(record) as object | null
  if (prototype === Object.prototype || prototype === Array.prototype || prototype === null) return undefined
  const name = prototype.constructor?.name
  return name && !(name in globalThis) ? name : undefined
}

/** Stores a job's own records in `folder`. Each is read back as its structured clone. */
export async function storeRecords(
  records: Iterable<unknown> | AsyncIterable<unknown>,
  folder: string,
  name: string,
  onProgress?: (progress: LoadProgress) => void,
): Promise<StoredDataset> {
  const store = new StoreWriter(folder)
  const writer = new RecordWriter(store)
  const total = Array.isArray(records) ? records.length : undefined
  let lostClass: string | undefined

  function write(record: unknown): void {
    try {
      writer.write(record)
    } catch (error) {
      if (!(error instanceof Error) || 'syscall' in error) throw error
      throw new InputError(
        `${name}, record ${formatCount(store.rows + 1)}: ${error.message.replace(/\.$/, '').slice(0, 200)}. ` +
          'Records are copied to the workers, so they can hold data but no functions, symbols or promises.',
        { cause: error },
      )
    }
    lostClass ??= lostClassOf(record)
    const rows = store.rows
    if (rows % RECORDS_BETWEEN_REPORTS === 0)
      onProgress?.(total ? { rows, fraction: rows / total } : { rows })
  }

  try {
    // `for await` would cost a promise for each record of a plain iterable.
    if (Symbol.asyncIterator in Object(records)) for await (const record of records) write(record)
    else for (const record of records as Iterable<unknown>) write(record)
    onProgress?.({ rows: store.rows, fraction: 1 })
    const warnings = lostClass
      ? [`${name}: records of class ${lostClass} reach the job as plain data, without their methods.`]
      : []
    return store.finish({ name, columns: writer.columns(), warnings }, writer.shapes)
  } finally {
    store.close()
  }
}
