// Avro container files, decoded by avsc, with values in the forms that Parquet's have.
import { createReadStream } from 'node:fs'
import { pipeline } from 'node:stream'
import { inflateRawSync } from 'node:zlib'
import { decompress } from 'fzstd'
import { snappyBlock } from '../../compression/snappy.ts'
import type { Column } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext, SourceFile } from '../format.ts'
import { decimal, integer, isoDate, isoTimestamp } from '../parquet/exact-values.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { storeTable, type TableRow, timeTypeOf } from './store-table.ts'

const BATCH_ROWS = 1024
const MAX_BLOCK_BYTES = 1024 ** 3
const SYNC_BYTES = 16

interface Schema {
  type: unknown
  name?: string
  fields?: { name: string; type: unknown }[]
  items?: unknown
  values?: unknown
  logicalType?: string
  scale?: number
}

type Convert = (value: never) => unknown

const UNPACKERS: Record<string, (block: Buffer) => Buffer> = {
  null: (block) => block,
  deflate: (block) => inflateRawSync(block, { maxOutputLength: MAX_BLOCK_BYTES }),
  // A checksum follows each block.
  snappy: (block) => snappyBlock(block.subarray(0, -4)),
  zstandard: (block) => Buffer.from(decompress(block)),
}

export const isAvro = ({ head }: SourceFile): boolean => head.toString('latin1', 0, 4) === 'Obj\x01'

/** A union with null stands for its other branch. */
function bareType(type: unknown): unknown {
  const branches = Array.isArray(type) ? type.filter((branch) => branch !== 'null') : [type]
  return branches.length === 1 ? branches[0] : type
}

function logicalConverter({ logicalType = '', scale = 0 }: Schema): Convert | undefined {
  if (logicalType === 'date') return isoDate
  const [, local, unit] = /^(local-)?timestamp-(millis|micros|nanos)$/.exec(logicalType) ?? []
  if (unit)
    return (ticks: number | bigint) =>
      isoTimestamp(BigInt(ticks), { millis: 3, micros: 6 }[unit] ?? 9) + (local ? '' : 'Z')
  if (logicalType !== 'decimal') return undefined
  return (bytes: Buffer) => {
    const value = BigInt.asIntN(bytes.length * 8, BigInt(`0x0${bytes.toString('hex')}`))
    const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0')
    return scale === 0
      ? integer(value)
      : decimal(`${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`)
  }
}

/** For a value of whatever type: avsc's records are instances of its own classes. */
function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value
  return Array.isArray(value)
    ? value.map(plain)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]))
}

function converterOf(type: unknown, named: Map<string, Convert>): Convert {
  const bare = bareType(type)
  if (typeof bare === 'string')
    return (value) => (value === null ? null : (named.get(bare.replace(/^.*\./, '')) ?? plain)(value))
  const schema = bare as Schema
  const inner = converterOf(schema.items ?? schema.values ?? 'null', named)
  const fields = schema.fields?.map(({ name, type: own }) => [name, converterOf(own, named)] as const)
  const convert: Convert =
    logicalConverter(schema) ??
    (fields
      ? (record: Record<string, never>) =>
          Object.fromEntries(fields.map(([name, own]) => [name, own(record[name])]))
      : schema.items
        ? (items: never[]) => items.map(inner)
        : schema.values
          ? (map: Record<string, never>) =>
              Object.fromEntries(Object.entries(map).map(([key, item]) => [key, inner(item)]))
          : plain)
  if (schema.name) named.set(schema.name.replace(/^.*\./, ''), convert)
  return (value) => (value === null ? null : convert(value))
}

async function headerOf(file: SourceFile): Promise<{ schema: Schema; codec: string; sync: Buffer }> {
  const { default: avro } = await import('avsc')
  try {
    const header = avro.extractFileHeader(file.path, { decode: false }) as unknown as {
      meta: Record<string, Buffer | undefined>
      sync: Buffer
    }
    return {
      schema: JSON.parse(String(header.meta['avro.schema'])) as Schema,
      codec: String(header.meta['avro.codec'] ?? 'null'),
      sync: header.sync,
    }
  } catch {
    throw new InputError(
      `${file.name} is damaged or cut short: its Avro header cannot be read. Copy it again.`,
    )
  }
}

export async function* avroRecords(file: SourceFile): AsyncGenerator<TableRow[]> {
  const { default: avro } = await import('avsc')
  const { schema, codec, sync } = await headerOf(file)
  if (!Object.hasOwn(UNPACKERS, codec))
    throw new InputError(
      `${file.name} is Avro compressed with ${codec}, which Partscope does not read. Write it with snappy, deflate or zstandard.`,
    )
  // The library ends without a word at a block that is cut short.
  const tail = Buffer.concat(await createReadStream(file.path, { start: file.bytes - SYNC_BYTES }).toArray())
  if (!tail.equals(sync))
    throw new InputError(`${file.name} is cut short: its last Avro block is not whole. Copy it again.`)
  const long = avro.types.LongType.__with({
    fromBuffer: (bytes: Buffer) => integer(bytes.readBigInt64LE()),
    toBuffer: () => Buffer.alloc(8),
    fromJSON: Number,
    toJSON: Number,
    isValid: (value: unknown) => typeof value === 'number' || typeof value === 'bigint',
    compare: () => 0,
  })
  const unpack = (block: Buffer, done: (error: Error | null, bytes?: Buffer) => void): void =>
    void Promise.resolve(block)
      .then(UNPACKERS[codec])
      .then((bytes) => done(null, bytes), done)
  const decoder = new avro.streams.BlockDecoder({
    codecs: { [codec]: unpack },
    parseHook: (own: never) =>
      avro.Type.forSchema(own, {
        registry: { long },
        typeHook: (one) => ((one as Schema).type === 'long' ? long : undefined),
      }),
  } as never)
  const convert = converterOf(schema, new Map())
  const batch: TableRow[] = []
  try {
    for await (const record of pipeline(createReadStream(file.path), decoder, () => {})) {
      const row = convert(record as never)
      if (batch.push(schema.fields ? (row as TableRow) : { value: row }) === BATCH_ROWS) yield batch.splice(0)
    }
  } catch (error) {
    throw new InputError(
      `${file.name} is damaged (Avro: ${(error as Error).message.slice(0, 200)}). Copy it again.`,
    )
  }
  yield batch
}

/** `keys` are the columns that folders add, and each part has its values of them. */
export async function readAvro(
  { keys, ...source }: { name: string; path: string; keys: Column[]; warnings: string[] },
  parts: { file: SourceFile; values: unknown[] }[],
  context: DecodeContext,
): Promise<StoredDataset> {
  const declared = new Map<string, Column['type'] | undefined>()
  for (const { file } of parts)
    for (const { name, type } of (await headerOf(file)).schema.fields ?? [{ name: 'value', type: '' }])
      declared.set(name, timeTypeOf((bareType(type) as Schema).logicalType))
  for (const { name } of keys) declared.delete(name)
  const readers = parts.map(({ file, values }) => ({
    name: file.name.slice(source.name.length + 1),
    async *batches() {
      const own = Object.fromEntries(keys.map(({ name }, at) => [name, values[at]]))
      for await (const batch of avroRecords(file)) yield batch.map((row) => ({ ...row, ...own }))
    },
  }))
  const columns = [...[...declared].map(([name, type]) => ({ name, type })), ...keys]
  return storeTable({ ...source, kind: 'avro', columns, parts: readers }, context)
}
