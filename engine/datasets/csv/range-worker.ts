// A thread that reads one range of a large CSV file into a store of its own.
import { parentPort, workerData } from 'node:worker_threads'
import type { ReadOptions } from '../../model/read-options.ts'
import type { SourceFile } from '../format.ts'
import { StoreWriter } from '../store/store-writer.ts'
import { watchCharacters } from '../text/odd-characters.ts'
import { utf8Blocks } from '../text/utf8-blocks.ts'
import { ColumnParser, type Learnt } from './column-parser.ts'
import { readPass } from './table-pass.ts'
import type { TablePlan } from './table-plan.ts'

export interface RangeOrder {
  file: SourceFile
  plan: Omit<TablePlan, 'cellFiles'>
  columns: Pick<ColumnParser, 'name' | 'chosenType' | 'readings'>[]
  options: ReadOptions
  folder: string
}

/** Nothing when there was something to warn of, which needs the line numbers of the whole file. */
export type RangeResult = { lines: number; columns: Learnt[] } | undefined

async function readRange({ file, plan, columns, options, folder }: RangeOrder): Promise<RangeResult> {
  const parsers = columns.map(({ name, chosenType, readings }) =>
    Object.assign(new ColumnParser(name, chosenType, options), { readings }),
  )
  for (;;) {
    const store = new StoreWriter(folder)
    store.addColumns(parsers.length)
    for (const parser of parsers) parser.startPass()
    const warnings: string[] = []
    const blocks = watchCharacters(utf8Blocks(file, 'utf-8'), file.name, warnings)
    const pass = await readPass(
      blocks,
      { ...plan, cellFiles: new WeakMap() },
      parsers,
      store,
      { options },
      [],
    )
    store.finish({ name: file.name, columns: [], warnings: [] }, [])
    if (!pass || parsers.some(({ stale }) => stale)) continue
    if (warnings.length + pass.warnings.length > 0) return undefined
    return { lines: pass.lines, columns: parsers.map((parser) => parser.learnt) }
  }
}

parentPort?.postMessage(await readRange(workerData as RangeOrder))
