import { closeSync, openSync, readSync } from 'node:fs'
import { type FileMetaData, parquetMetadata, parquetSchema, type RowGroup, type SchemaTree } from 'hyparquet'
import type { Column } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import { formatBytes, formatCount } from '../../model/units.ts'
import { nameColumns } from '../csv/header.ts'
import type { SourceFile } from '../format.ts'
import { quoted } from '../messages.ts'
import { MAX_COLUMNS } from '../store/layout.ts'
import { type FieldReader, fieldReader, objectReader } from './field-reader.ts'
import { Refusal } from './leaf-cursor.ts'
import type { Oddity } from './leaf-types.ts'

const MAX_FOOTER_BYTES = 256 * 1024 * 1024
const MAX_DEPTH = 200
const BATCH_CELLS = 16_384
const BATCH_BYTES = 4 * 1024 * 1024
const TAIL_BYTES = 8

const ENCRYPTED = 'is encrypted. Read it in Spark with its keys, and write a copy without encryption.'
const ODDITIES: Record<Oddity, string> = {
  'not UTF-8': 'holds text that is not UTF-8. Its stray bytes were read as \ufffd.',
  'bare bytes':
    'is not marked as text, so its values are Buffers, as they are binary in Spark. If it is text, call toString() in the job.',
  'early date':
    'holds early dates in the calendar of Spark 2, which were read as stored and can be days off. ' +
    'Write it again in Spark 3 or later, with the rebase mode CORRECTED.',
  variant: 'is a variant, and was read as its encoded parts. For its values, write it with to_json.',
}

function depthOf(field: SchemaTree): number {
  return field.children.reduce((depth, child) => Math.max(depth, depthOf(child)), field.path.length)
}

/** An open Parquet file. hyparquet decodes its footer and pages; rows are put together here. */
export class ParquetFile {
  readonly columns: Column[]
  readonly rows: number
  readonly fieldIds: Map<number, string>
  private readonly file: SourceFile
  private readonly descriptor: number
  private readonly metadata: FileMetaData
  private readonly fields: FieldReader[]
  private readonly oddities = new Map<Oddity, Set<string>>()
  private readonly renamed: string[]

  constructor(file: SourceFile) {
    this.file = file
    try {
      this.descriptor = openSync(file.path, 'r')
    } catch (error) {
      throw this.explain(error)
    }
    try {
      this.metadata = this.readFooter()
      const root = parquetSchema(this.metadata)
      if (root.children.length > MAX_COLUMNS || depthOf(root) > MAX_DEPTH) {
        const limits = `${formatCount(MAX_COLUMNS)} columns or ${MAX_DEPTH} levels of nesting`
        throw new Refusal(
          `has more than ${limits}, which is the limit. Write the columns that the job needs.`,
        )
      }
      const given = root.children.map(({ element }) => element.name)
      const { names, repeated } =
        new Set(given).size === given.length
          ? { names: given, repeated: [] }
          : nameColumns(given, given.length)
      this.renamed = repeated
      this.fields = root.children.map((child, i) =>
        fieldReader([root, child], { read: this.read, note: (oddity) => this.note(oddity, names[i]) }),
      )
      this.columns = names.map((name, i) => ({ name, type: this.fields[i].type }))
      this.fieldIds = new Map(
        root.children.flatMap(({ element }, i) =>
          element.field_id === undefined ? [] : [[element.field_id, names[i]]],
        ),
      )
      this.rows = this.metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0)
    } catch (error) {
      this.close()
      throw this.explain(error)
    }
  }

  *batches(): Generator<Record<string, unknown>[]> {
    const names = this.columns.map(({ name }) => name)
    const nextRow = objectReader(names, this.fields)
    const leaves = this.fields.flatMap((field) => field.leaves)
    try {
      for (const group of this.metadata.row_groups) {
        const rows = Number(group.num_rows)
        if (rows === 0) continue
        this.checkGroup(group, leaves.length)
        leaves.forEach((leaf, i) => leaf.start(group.columns[i].meta_data!))
        const values = group.columns.reduce((sum, chunk) => sum + Number(chunk.meta_data!.num_values), 0)
        const share = Math.min(BATCH_CELLS / values, BATCH_BYTES / Math.abs(Number(group.total_byte_size)))
        const size = Math.min(BATCH_CELLS, Math.ceil(rows * share))
        for (let left = rows; left > 0; left -= size)
          yield Array.from({ length: Math.min(left, size) }, nextRow)
        if (!leaves.every((leaf) => leaf.isSpent)) throw new Error('a column has more values than rows')
      }
    } catch (error) {
      throw this.explain(error)
    }
  }

  /** Complete once every batch is read. */
  warnings(): string[] {
    const notes = new Map(this.metadata.key_value_metadata?.map(({ key, value }) => [key, value]))
    const isSpark = notes.has('org.apache.spark.sql.parquet.row.metadata')
    const isOldCalendar =
      notes.has('org.apache.spark.legacyDateTime') ||
      notes.has('org.apache.spark.legacyINT96') ||
      (isSpark && parseInt(notes.get('org.apache.spark.version') ?? '2') < 3)
    // Spark, unlike Impala and early Hive, always marks its text.
    if (isSpark) this.oddities.delete('bare bytes')
    if (!isOldCalendar) this.oddities.delete('early date')
    const warnings = [...this.oddities].map(([oddity, [first, ...others]]) => {
      const more = others.length > 0 ? ` Likewise ${others.slice(0, 5).map(quoted).join(', ')}.` : ''
      return `column ${quoted(first)} ${ODDITIES[oddity]}${more}`
    })
    if (this.renamed.length > 0)
      warnings.push(`column names repeat, so the later ones are ${this.renamed.map(quoted).join(', ')}.`)
    return warnings.map((text) => `${this.file.name}: ${text}`)
  }

  close(): void {
    closeSync(this.descriptor)
  }

  private note(oddity: Oddity, column: string): void {
    this.oddities.set(oddity, (this.oddities.get(oddity) ?? new Set<string>()).add(column))
  }

  /** In a buffer of its own, so that a decoder which runs past the end fails. */
  private readonly read = (start: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.file.bytes - start)))
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, start))
  }

  private readFooter(): FileMetaData {
    const { bytes } = this.file
    const tail = Buffer.from(this.read(Math.max(0, bytes - TAIL_BYTES), TAIL_BYTES))
    const magic = tail.toString('latin1', 4)
    if (magic === 'PARE') throw new Refusal(ENCRYPTED)
    if (magic !== 'PAR1') {
      throw new Refusal(
        this.file.head.toString('latin1', 0, 3) === 'PAR' || bytes === 0
          ? 'is cut short: it has no Parquet footer. Check that the write or the copy finished.'
          : 'is not a Parquet file. If it is of another kind, name that with --format.',
      )
    }
    const length = tail.readUInt32LE(0) + TAIL_BYTES
    if (length > bytes) throw new Error('the footer is longer than the file')
    if (length > MAX_FOOTER_BYTES) {
      const limit = formatBytes(MAX_FOOTER_BYTES)
      throw new Refusal(`has a footer of over ${limit}, which is the limit. Write it as several files.`)
    }
    return parquetMetadata(this.read(bytes - length, length), { geoparquet: false })
  }

  private checkGroup({ columns }: RowGroup, leafCount: number): void {
    if (columns.length !== leafCount) throw new Error('a row group does not match the schema')
    for (const { meta_data: chunk, crypto_metadata: crypto, file_path: elsewhere } of columns) {
      if (crypto || !chunk) throw new Refusal(ENCRYPTED)
      if (elsewhere)
        throw new Refusal('only describes other Parquet files. Choose the folder that holds them.')
      if (chunk.codec === 'LZO') {
        throw new Refusal(
          'is compressed with LZO, which Partscope cannot read. Write it again with snappy, zstd, gzip or lz4.',
        )
      }
    }
  }

  private explain(error: unknown): InputError {
    const { message, syscall } = error as NodeJS.ErrnoException
    const text =
      error instanceof Refusal
        ? message
        : syscall
          ? `cannot be read: ${message}. Check that you can open it.`
          : `is damaged (${quoted(message)}). Copy it or write it again.`
    return new InputError(`${this.file.name} ${text}`, { cause: error })
  }
}
