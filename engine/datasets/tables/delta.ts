// A Delta table's current snapshot: its log is replayed from the last checkpoint, over the Parquet reader.
import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext } from '../format.ts'
import { decimal, integer } from '../parquet/exact-values.ts'
import { parquetRecords } from '../parquet/parquet-format.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { storeTable, tableFile, type TableRow, timeTypeOf, unsupported } from './store-table.ts'
import { logOf } from './table-kind.ts'

/** Deletion vectors are refused only where a file has one. */
const READ_FEATURES =
  /^(columnMapping|deletionVectors|timestampNtz|typeWidening(-preview)?|vacuumProtocolCheck|v2Checkpoint)$/
const CHECKPOINT = /^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10})|\.[\da-f-]{36})?\.(?:parquet|json)$/

interface Field {
  name: string
  type: DataType
  metadata?: Record<string, string>
}
type DataType = string | { fields?: Field[]; elementType?: DataType; valueType?: DataType }
interface AddedFile {
  path: string
  partitionValues?: Record<string, string | null>
  deletionVector?: { pathOrInlineDv: string } | null
}
interface Action {
  add?: AddedFile | null
  remove?: AddedFile | null
  sidecar?: { path: string } | null
  metaData?: {
    schemaString: string
    partitionColumns: string[]
    configuration?: Record<string, string>
  } | null
  protocol?: { minReaderVersion: number; readerFeatures?: string[] | null } | null
}

async function* actionsIn(table: string, path: string): AsyncGenerator<Action> {
  const file = await tableFile(table, path)
  if (path.endsWith('.parquet')) for await (const batch of parquetRecords(file, [])) yield* batch
  else
    for (const line of readFileSync(path, 'utf8').split('\n'))
      if (line.trim()) yield JSON.parse(line) as Action
}

/** The last whole checkpoint, and every commit after it. */
function filesToReplay(table: string, names: string[]): string[] {
  const parts = names.flatMap((name) => {
    const [, version, count = '1'] = CHECKPOINT.exec(name) ?? []
    return version ? { name, version: Number(version), count: Number(count) } : []
  })
  const whole = [...Map.groupBy(parts, ({ version, count }) => `${version} ${count}`).values()].findLast(
    (some) => some.length >= some[0].count,
  )
  const first = (whole?.[0].version ?? -1) + 1
  const commits = names.filter((name) => /^\d{20}\.json$/.test(name) && parseInt(name) >= first)
  const gap = commits.findIndex((name, at) => parseInt(name) !== first + at)
  if (gap >= 0)
    throw new InputError(
      `The log of ${table} lacks version ${first + gap}, so its rows cannot be told. Copy the whole table.`,
    )
  return [...(whole?.slice(0, whole[0].count).map(({ name }) => name) ?? []), ...commits]
}

async function replay(path: string): Promise<Pick<Action, 'metaData' | 'protocol'> & { files: AddedFile[] }> {
  const [table, log] = [basename(path), join(path, '_delta_log')]
  const files = new Map<string, AddedFile>()
  const keyOf = (file: AddedFile): string =>
    `${decodeURIComponent(file.path)} ${file.deletionVector?.pathOrInlineDv}`
  let [metaData, protocol]: [Action['metaData'], Action['protocol']] = [undefined, undefined]
  const waiting = filesToReplay(table, logOf(path, 'delta'))
  for (let name; (name = waiting.shift());) {
    for await (const action of actionsIn(table, join(log, name))) {
      if (action.add) files.set(keyOf(action.add), action.add)
      if (action.remove) files.delete(keyOf(action.remove))
      if (action.sidecar) waiting.unshift(join('_sidecars', basename(action.sidecar.path)))
      metaData = action.metaData ?? metaData
      protocol = action.protocol ?? protocol
    }
  }
  return { files: [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1)), metaData, protocol }
}

/** The log holds a partition's value as text. */
function partitionValue(text: string | null | undefined, type: DataType): unknown {
  if (!text) return null
  if (/^(long|integer|short|byte)$/.test(String(type))) return integer(BigInt(text))
  if (/^(double|float)$/.test(String(type))) return Number(text)
  if (String(type).startsWith('decimal')) return decimal(text)
  if (type === 'boolean') return text === 'true'
  if (!String(type).startsWith('timestamp')) return text
  return (
    text
      .replace(' ', 'T')
      .replace(/Z$/, '')
      .replace(/(?<=\.\d{3})000$/, '')
      .replace(/\.000$/, '') + (type === 'timestamp' ? 'Z' : '')
  )
}

/** Under the names that the table has today, and with a null for each field that was added since. */
function logical(value: unknown, type: DataType, storedName: (field: Field) => string): unknown {
  if (value === null || value === undefined || typeof type === 'string') return value ?? null
  const inner = (item: unknown, own: DataType | undefined): unknown => logical(item, own ?? '', storedName)
  if (type.fields)
    return Object.fromEntries(
      type.fields.map((field) => [field.name, inner((value as TableRow)[storedName(field)], field.type)]),
    )
  if (Array.isArray(value))
    return type.elementType ? value.map((item) => inner(item, type.elementType)) : value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, type.valueType)]))
}

export async function readDelta(path: string, context: DecodeContext): Promise<StoredDataset> {
  const name = basename(path)
  const { files, metaData, protocol } = await replay(path)
  if (!metaData || !protocol)
    throw new InputError(`The log of the Delta table ${name} holds no schema. Copy the whole table.`)
  const feature = protocol.readerFeatures?.find(
    (one) =>
      !READ_FEATURES.test(one) && !(/^variant/.test(one) && !metaData.schemaString.includes('"variant"')),
  )
  if (feature || protocol.minReaderVersion > 3)
    throw unsupported(name, `the Delta feature ${feature ?? `reader version ${protocol.minReaderVersion}`}`)
  if (files.some(({ deletionVector }) => deletionVector))
    throw unsupported(name, 'the Delta feature deletionVectors')
  const { fields } = JSON.parse(metaData.schemaString) as { fields: Field[] }
  const isMapped = (metaData.configuration?.['delta.columnMapping.mode'] ?? 'none') !== 'none'
  const storedName = (field: Field): string =>
    (isMapped && field.metadata?.['delta.columnMapping.physicalName']) || field.name
  const warnings: string[] = []
  const parts = files.map((file) => ({
    name: decodeURIComponent(file.path),
    async *batches() {
      const local = file.path.startsWith('file:')
        ? fileURLToPath(file.path)
        : join(path, decodeURIComponent(file.path))
      const keys = fields.filter((field) => metaData.partitionColumns.includes(field.name))
      const values = Object.fromEntries(
        keys.map((field) => [
          field.name,
          partitionValue(file.partitionValues?.[storedName(field)], field.type),
        ]),
      )
      for await (const batch of parquetRecords(await tableFile(name, local), warnings))
        yield batch.map((row) => ({ ...(logical(row, { fields }, storedName) as TableRow), ...values }))
    },
  }))
  const columns = fields.map((field) => ({ name: field.name, type: timeTypeOf(field.type) }))
  return storeTable({ name, path, kind: 'delta', columns, warnings, parts }, context)
}
