import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { loadDataset } from '../../../engine/datasets/load.ts'
import { openRows } from '../../../engine/datasets/row-reader.ts'
import type { StoredDataset } from '../../../engine/datasets/stored-dataset.ts'
import type { ReadOptions } from '../../../engine/model/read-options.ts'

export type Row = Record<string, unknown>
export type Loaded = StoredDataset & { records: Row[]; said: string }

const root = mkdtempSync(join(tmpdir(), 'partscope-datasets-'))
afterAll(() => rmSync(root, { recursive: true, force: true }))

export function newFolder(): string {
  return mkdtempSync(join(root, 'case-'))
}

export function recordsOf(dataset: StoredDataset, start = 0, end = dataset.rows): unknown[] {
  const reader = openRows(dataset)
  const records: unknown[] = []
  while (start < end) {
    const count = reader.load(start, end)
    for (let i = 0; i < count; i++) records.push(reader.row(i))
    start += count
  }
  reader.close()
  return records
}

export async function loadFile(path: string, options?: ReadOptions): Promise<Loaded> {
  const dataset = await loadDataset(path, { cacheFolder: newFolder(), options })
  return { ...dataset, records: recordsOf(dataset) as Row[], said: dataset.warnings.join('\n') }
}

export function fileOf(content: string | Buffer, name = 'a.csv'): string {
  const path = join(newFolder(), name)
  writeFileSync(path, content)
  return path
}

export function load(content: string | Buffer, options?: ReadOptions): Promise<Loaded> {
  return loadFile(fileOf(content), options)
}

/** Loads the cells as column `v` of a table whose first cell is on line 2. */
export async function loadColumn(
  cells: string[],
  options?: ReadOptions,
  delimiter = ',',
): Promise<{ values: unknown[]; type: string; said: string }> {
  const lines = cells.map((cell, i) => `${i}${delimiter}"${cell}"`)
  const { records, columns, said } = await load([`id${delimiter}v`, ...lines].join('\n'), options)
  return { values: records.map((record) => record.v), type: columns[1].type, said }
}
