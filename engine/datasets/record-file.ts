import type { Column, Detected } from '../model/dataset.ts'
import { InputError } from '../model/errors.ts'
import type { ReadOptions } from '../model/read-options.ts'
import { formatCount } from '../model/units.ts'
import type { Format, SourceFile } from './format.ts'
import { MAX_COLUMNS } from './store/layout.ts'
import { RecordWriter } from './store/record-writer.ts'
import { StoreWriter } from './store/store-writer.ts'
import { withEncoding } from './text/encoding.ts'
import { watchCharacters } from './text/odd-characters.ts'
import { utf8Blocks, type Block } from './text/utf8-blocks.ts'

const BLOCKS_BETWEEN_REPORTS = 8

/** `decimals` are the record's keys whose text stands for a long number. */
export type Emit = (record: unknown, decimals?: ReadonlySet<string>) => void

export interface TextSource {
  file: SourceFile
  options: ReadOptions
  warnings: string[]
  /** The file as UTF-8, from its start. */
  blocks(): AsyncIterable<Block>
}

/** Reads a text format whose records carry their own types, for one file or for a part of a folder. */
export type RecordReader = (source: TextSource, emit: Emit) => Promise<Detected>

const TABLE_FLAGS = {
  delimiter: '--delimiter',
  header: '--header',
  skipLines: '--skip-lines',
  dropLines: '--drop-lines',
  quotes: '--quotes',
  decimal: '--decimal',
  dateOrder: '--date-order',
  types: '--type',
  nulls: '--null',
} as const

export function unusedOptionWarnings(name: string, options: ReadOptions): string[] {
  return Object.entries(TABLE_FLAGS)
    .filter(([option]) => options[option as keyof typeof TABLE_FLAGS] !== undefined)
    .map(([, flag]) => `${name}: ${flag} changed nothing, because this is not delimited text.`)
}

export function checkedColumns(writer: RecordWriter, name: string): Column[] {
  if (!writer.hasTooManyKeys) return writer.columns()
  throw new InputError(
    `${name} has more than ${formatCount(MAX_COLUMNS)} different keys, which is the limit for columns. Put keys that are data one level down, or use --format text.`,
  )
}

export function textSource(
  file: SourceFile,
  encoding: string,
  options: ReadOptions,
  warnings: string[],
  onFraction: (fraction: number) => void,
): TextSource {
  async function* blocks(): AsyncGenerator<Block> {
    const oddities: string[] = []
    let count = 0
    for await (const block of watchCharacters(utf8Blocks(file, encoding), file.name, oddities)) {
      // A reader may go over the file twice.
      warnings.push(...oddities.splice(0).filter((text) => !warnings.includes(text)))
      if (++count % BLOCKS_BETWEEN_REPORTS === 0) onFraction(block.fraction)
      yield block
    }
  }
  return { file, options, warnings, blocks }
}

class LimitReached extends Error {}

/** A reader has no way to stop but an exception. */
export async function readUpToLimit(
  read: RecordReader,
  source: TextSource,
  store: StoreWriter,
  emit: Emit,
): Promise<Detected> {
  try {
    return await read(source, (record, decimals) => {
      if (store.refusesRow()) throw new LimitReached()
      emit(record, decimals)
    })
  } catch (error) {
    if (error instanceof LimitReached) return {}
    throw error
  }
}

export function decodeWith(read: RecordReader): Format['decode'] {
  return (file, { folder, options, onProgress }) =>
    withEncoding(file, options.encoding, async (encoding, warnings) => {
      const store = new StoreWriter(folder, options.rowsLimit)
      try {
        const writer = new RecordWriter(store)
        const { name, path, compression } = file
        const source = textSource(file, encoding, options, warnings, (fraction) =>
          // Until the first record, the reader is only looking for where they are.
          onProgress?.(store.rows > 0 ? { rows: store.rows, fraction } : { rows: 0 }),
        )
        const found = await readUpToLimit(read, source, store, (record, decimals) => {
          writer.write(record, decimals)
          if (writer.hasTooManyKeys) checkedColumns(writer, name)
        })
        warnings.push(...unusedOptionWarnings(name, options))
        const detected = { ...found, encoding, ...(compression && { compression }) }
        return store.finish({ name, path, columns: writer.columns(), warnings, detected }, writer.shapes)
      } finally {
        store.close()
      }
    })
}
