// An Iceberg table's current snapshot, from its newest metadata file, over the Avro and Parquet readers.
import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext } from '../format.ts'
import { parquetFieldIds, parquetRecords } from '../parquet/parquet-format.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { avroRecords } from './avro.ts'
import { storeTable, tableFile, timeTypeOf, unsupported } from './store-table.ts'
import { logOf } from './table-kind.ts'

const DELETED = 2
const DELETE_KINDS = ['', 'position deletes or deletion vectors', 'equality deletes']

interface Field {
  id: number
  name: string
  type: unknown
  'initial-default'?: unknown
}
interface Metadata {
  'format-version': number
  location: string
  schema?: { fields: Field[] }
  schemas?: { 'schema-id': number; fields: Field[] }[]
  'current-schema-id'?: number
  'current-snapshot-id'?: string
  snapshots?: { 'snapshot-id': string; 'manifest-list': string }[]
}
interface Entry {
  status: number
  data_file: { content?: number; file_path: string; file_format: string }
}

function metadataOf(path: string): Metadata {
  const versionOf = (name: string): number => parseInt(name.replace(/^v/, ''))
  const names = logOf(path, 'iceberg').filter((name) => /\.metadata\.json(\.gz)?$/.test(name))
  const [newest, next] = names.sort((a, b) => versionOf(b) - versionOf(a))
  if (next && !(versionOf(newest) > versionOf(next)))
    throw new InputError(
      `${basename(path)} has two newest metadata files, ${newest} and ${next}, and only its catalog knows which holds. Read it in Spark, and write it as plain Parquet.`,
    )
  const bytes = readFileSync(join(path, 'metadata', newest))
  // Snapshot ids have more digits than a number holds.
  const text = String(bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).replace(
    /("(?:current-)?snapshot-id"\s*:\s*)(-?\d+)/g,
    '$1"$2"',
  )
  return JSON.parse(text) as Metadata
}

function currentFields(name: string, { schemas = [], schema, ...metadata }: Metadata): Field[] {
  const { fields } =
    schemas.find((one) => one['schema-id'] === metadata['current-schema-id']) ?? schema ?? schemas[0]
  for (const field of fields) {
    const earlier = schemas.flatMap((one) => one.fields.filter(({ id }) => id === field.id))
    if (
      typeof field.type === 'object' &&
      earlier.some(({ type }) => JSON.stringify(type) !== JSON.stringify(field.type))
    )
      throw unsupported(name, `a nested column whose fields have changed (${field.name})`)
    if (field['initial-default'] !== undefined)
      throw unsupported(name, `a default value for old rows (${field.name})`)
  }
  return fields
}

export async function readIceberg(path: string, context: DecodeContext): Promise<StoredDataset> {
  const name = basename(path)
  const metadata = metadataOf(path)
  if (metadata['format-version'] > 3)
    throw unsupported(name, `Iceberg's format version ${metadata['format-version']}`)
  const fields = currentFields(name, metadata)
  // The table may have been copied here from where its files were written.
  const bare = (address: string): string => address.replace(/^[\w+.-]{2,}:\/*/, '/').replace(/\/$/, '')
  const inside = (address: string): string | undefined =>
    bare(address).startsWith(`${bare(metadata.location)}/`)
      ? bare(address).slice(bare(metadata.location).length + 1)
      : undefined
  const open = (address: string): ReturnType<typeof tableFile> =>
    tableFile(name, inside(address) === undefined ? bare(address) : join(path, inside(address) ?? ''))
  async function recordsIn<Row>(address: string): Promise<Row[]> {
    const rows: Row[] = []
    for await (const batch of avroRecords(await open(address))) rows.push(...(batch as Row[]))
    return rows
  }

  const snapshot = metadata.snapshots?.find((one) => one['snapshot-id'] === metadata['current-snapshot-id'])
  const files: Entry['data_file'][] = []
  for (const { manifest_path } of snapshot
    ? await recordsIn<{ manifest_path: string }>(snapshot['manifest-list'])
    : [])
    for (const { status, data_file } of await recordsIn<Entry>(manifest_path))
      if (status !== DELETED) files.push(data_file)
  for (const { content, file_format: format } of files) {
    if (content) throw unsupported(name, `the Iceberg feature ${DELETE_KINDS[content]}`)
    if (format.toLowerCase() !== 'parquet') throw unsupported(name, `Iceberg data files in ${format}`)
  }
  const warnings: string[] = []
  const parts = files.map(({ file_path: address }) => ({
    name: inside(address) ?? address,
    async *batches() {
      const file = await open(address)
      const names = await parquetFieldIds(file)
      if (names.size === 0)
        throw unsupported(name, 'data files that were added with no field ids (name mapping)')
      for await (const batch of parquetRecords(file, warnings))
        yield batch.map((row) =>
          Object.fromEntries(fields.map(({ id, name }) => [name, row[names.get(id) ?? '']])),
        )
    },
  }))
  const columns = fields.map((field) => ({ name: field.name, type: timeTypeOf(field.type) }))
  return storeTable(
    {
      name,
      path,
      kind: 'iceberg',
      columns,
      warnings,
      parts: parts.sort((a, b) => (a.name < b.name ? -1 : 1)),
    },
    context,
  )
}
