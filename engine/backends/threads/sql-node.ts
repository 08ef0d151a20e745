// The `builtin` variant: the job's `sql` in DuckDB, over a table `input` that holds the dataset.
import type { DuckDBAppender, DuckDBConnection, DuckDBResult } from '@duckdb/node-api'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { connectDuckDb, sqlName, sqlText } from '../../datasets/duckdb.ts'
import { rowsOfChunks } from '../../datasets/duckdb-values.ts'
import { toJsonText } from '../../datasets/json-text.ts'
import { byColumn, eachRecord } from '../../datasets/each-record.ts'
import type { StoredDataset } from '../../datasets/stored-dataset.ts'
import type { ColumnType } from '../../model/dataset.ts'
import { type Cursor, END, suspend } from './rdd/cursor.ts'
import type { RddNode } from './rdd/node.ts'
import type { TaskScope } from './rdd/task-scope.ts'
import type { VariantSpec } from './protocol.ts'
import { renamePatiently } from '../../processes/held-files.ts'

type Append = (table: DuckDBAppender, value: never) => void

const asText: Append = (table, value) =>
  table.appendVarchar(typeof value === 'object' ? toJsonText(value).replace(/^"|"$/g, '') : String(value))
const asDouble: Append = (table, value) => table.appendDouble(value)
const asJson: Append = (table, value) => table.appendVarchar(toJsonText(value))

/** Long decimals and timestamps stay text, because no one SQL type keeps every digit and zone. */
const COLUMN_TYPES: Record<ColumnType, [sql: string, append: Append]> = {
  integer: ['BIGINT', asDouble],
  number: ['DOUBLE', asDouble],
  bigint: ['DECIMAL(38, 0)', asText],
  decimal: ['VARCHAR', asText],
  boolean: ['BOOLEAN', (table, value) => table.appendBoolean(value)],
  date: ['DATE', asText],
  timestamp: ['VARCHAR', asText],
  text: ['VARCHAR', asText],
  empty: ['VARCHAR', asText],
  nested: ['JSON', asJson],
  mixed: ['JSON', asJson],
}

async function copyDataset(db: DuckDBConnection, dataset: StoredDataset): Promise<void> {
  const columns = dataset.columns.map(({ name, type }) => ({
    name,
    sql: COLUMN_TYPES[type][0],
    append: COLUMN_TYPES[type][1],
  }))
  await db.run(
    `CREATE TABLE input (${columns.map(({ name, sql }) => `${sqlName(name)} ${sql}`).join() || 'value VARCHAR'})`,
  )
  const table = await db.createAppender('input')
  eachRecord(dataset, (record) => {
    const row = byColumn(record)
    for (const { name, append } of columns) {
      if (!Object.hasOwn(row, name) || row[name] === null || row[name] === undefined) table.appendNull()
      else append(table, row[name] as never)
    }
    table.endRow()
  })
  table.closeSync()
}

/** Appending is slow, so the first worker leaves a copy for the later ones. */
async function openInput({ dataset, workers, scratchFolder }: VariantSpec): Promise<DuckDBConnection> {
  const db = await connectDuckDb({
    threads: String(workers),
    temp_directory: join(scratchFolder, `duckdb-${process.pid}`),
  })
  const path = join(scratchFolder, 'input.duckdb')
  if (!existsSync(path)) {
    const unfinished = join(scratchFolder, `input-${process.pid}-${Date.now()}.duckdb`)
    await db.run(`ATTACH ${sqlText(unfinished)} AS copy; USE copy`)
    await copyDataset(db, dataset)
    await db.run('USE memory; DETACH copy')
    renamePatiently(unfinished, path)
  }
  await db.run(
    `ATTACH ${sqlText(path)} AS copy (READ_ONLY); CREATE TABLE input AS FROM copy.input; DETACH copy`,
  )
  return db
}

let input: Promise<DuckDBConnection> | undefined

function resultCursor(
  query: Promise<DuckDBResult>,
  rows: number,
  buildRows: boolean,
  task: TaskScope,
): Cursor {
  let pending: unknown[] = []
  let ended = false
  const fetch = async (): Promise<void> => {
    const result = await query
    const chunk = await result.fetchChunk()
    ended = !chunk || chunk.rowCount === 0
    if (!chunk || ended) task.countRecords(rows, 0)
    else if (buildRows)
      pending = rowsOfChunks(result.deduplicatedColumnNames(), result.columnTypes())(chunk).reverse()
    else task.countRecords(0, chunk.rowCount)
  }
  return { pull: () => pending.pop() ?? (ended ? END : suspend(fetch())) }
}

/** A timed pass has DuckDB make every chunk of the result, and builds no row objects from them. */
export async function sqlNode(sql: string, spec: VariantSpec, buildRows: boolean): Promise<RddNode> {
  const db = await (input ??= openInput(spec))
  return {
    operator: 'sql',
    detail: 'in DuckDB',
    partitions: 1,
    parents: [],
    site: new Error(),
    compute: (_, task) => resultCursor(db.stream(sql), spec.dataset.rows, buildRows, task),
  }
}
