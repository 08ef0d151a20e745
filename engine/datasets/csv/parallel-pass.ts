// A large file is cut at line ends, and threads read the ranges at once. That is a bet that no cut falls inside
// quotes and that no row needs a warning. A range that ends cleanly proves that the next began at a row, so the
// bet is checked in full, and when it is lost the file is read again from start to end.
import { once } from 'node:events'
import { closeSync, openSync, readSync } from 'node:fs'
import { extname, join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { InputError } from '../../model/errors.ts'
import { MB } from '../../model/units.ts'
import type { DecodeContext, PartedSource, SourceFile } from '../format.ts'
import type { StoreWriter } from '../store/store-writer.ts'
import { watchCharacters } from '../text/odd-characters.ts'
import { isUtf8Name, utf8Blocks } from '../text/utf8-blocks.ts'
import type { ColumnParser } from './column-parser.ts'
import type { RangeOrder, RangeResult } from './range-worker.ts'
import { readPass } from './table-pass.ts'
import type { TablePlan } from './table-plan.ts'
import { clearAwayNow } from '../../processes/held-files.ts'

/** By size and not by cores, so that a file is stored the same way, and has one fingerprint, on every machine. */
const RANGES_FROM_MB = [
  [1024, 8],
  [128, 4],
  [16, 2],
]
/** The first range is longer, because the other threads have yet to start. */
const HEAD_START_BYTES = 4 * MB
/** Built, it lies beside this code under the same name. */
const WORKER = join(import.meta.dirname, `range-worker${extname(import.meta.filename)}`)

/** Where the file can be cut, with its start and end. Nothing if it is not worth cutting. */
export function cutsOf(
  { isFolder, parts: [{ file, encoding }] }: PartedSource,
  { options }: DecodeContext,
): number[] | undefined {
  const count = RANGES_FROM_MB.find(([mb]) => file.bytes >= mb * MB)?.[1]
  if (
    !count ||
    isFolder ||
    file.compression ||
    !isUtf8Name(encoding) ||
    options.dropLines ||
    options.rowsLimit
  )
    return undefined
  const [descriptor, window] = [openSync(file.path, 'r'), Buffer.alloc(64 * 1024)]
  const cuts = Array.from({ length: count - 1 }, (_, i) => {
    const near = Math.floor(HEAD_START_BYTES + ((i + 1) * (file.bytes - HEAD_START_BYTES)) / count)
    // Not after a blank line, which would pass for the file's end, nor before a byte-order mark.
    const found = /[^\r\n]\r?\n(?=[^\r\n\xef])/.exec(
      window.toString('latin1', 0, readSync(descriptor, window, 0, window.length, near)),
    )
    return found ? near + found.index + found[0].length : NaN
  })
  closeSync(descriptor)
  return cuts.includes(NaN) ? undefined : [0, ...cuts, file.bytes]
}

/** As `readPass`, but it gives `lost` when the file has to be read in one piece. */
export async function parallelPass(
  file: SourceFile,
  cuts: number[],
  plan: TablePlan,
  parsers: ColumnParser[],
  store: StoreWriter,
  { folder, options, onProgress }: DecodeContext,
): Promise<'read' | 'stale' | 'lost'> {
  const [first, ...others] = cuts.slice(1).map((end, i): SourceFile => ({ ...file, range: [cuts[i], end] }))
  const { cellFiles: _, ...plain } = plan
  const threads = others.map((range, i) => {
    const order: RangeOrder = {
      file: range,
      plan: { ...plain, firstLine: 1, hasHeader: false, sampleRecords: [] },
      columns: parsers.map(({ name, chosenType, readings }) => ({ name, chosenType, readings })),
      options,
      folder: join(folder, `range-${i}`),
    }
    const worker = new Worker(WORKER, { workerData: order })
    return {
      worker,
      folder: order.folder,
      result: once(worker, 'message').then(
        ([result]) => result as RangeResult,
        () => undefined,
      ),
    }
  })
  try {
    const warnings: string[] = []
    const blocks = watchCharacters(utf8Blocks(first, 'utf-8'), file.name, warnings)
    // The ranges move at one pace, so the first stands for all.
    const progress: DecodeContext['onProgress'] = ({ rows, fraction }) =>
      onProgress?.({ rows: Math.round((rows * file.bytes) / cuts[1]), fraction })
    const pass = await readPass(blocks, plan, parsers, store, { options, onProgress: progress }, [])
    if (!pass) return 'stale'
    if (warnings.length + pass.warnings.length > 0) return 'lost'
    const results = await Promise.all(threads.map(({ result }) => result))
    if (!results.every((result) => result !== undefined)) return 'lost'
    let { lines } = pass
    for (const [i, result] of results.entries()) {
      if (!parsers.every((parser, column) => parser.absorb(result.columns[column], lines))) return 'lost'
      lines += result.lines
      store.append(threads[i].folder)
      clearAwayNow(threads[i].folder)
    }
    return 'read'
  } catch (error) {
    // Perhaps only the cut's doing. Reading in one piece tells.
    if (error instanceof InputError) return 'lost'
    throw error
  } finally {
    await Promise.all(threads.map(({ worker }) => worker.terminate()))
    for (const thread of threads) clearAwayNow(thread.folder)
  }
}
