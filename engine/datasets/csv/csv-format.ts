import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import type { DecodeContext, Format, SourceFile } from '../format.ts'
import { quoted } from '../messages.ts'
import { StoreWriter } from '../store/store-writer.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { withEncoding } from '../text/encoding.ts'
import { watchCharacters } from '../text/odd-characters.ts'
import { utf8Blocks } from '../text/utf8-blocks.ts'
import { settleReadings } from './ambiguity.ts'
import { ColumnParser } from './column-parser.ts'
import { columnWarnings } from './column-warnings.ts'
import { MalformedRow } from './row-checker.ts'
import { readSample } from './sample.ts'
import { readPass } from './table-pass.ts'
import { planTable, type TablePlan } from './table-plan.ts'
import type { Dialect } from './tokenizer.ts'

const QUOTE_NOTES = {
  double: 'a quote inside quotes was read as ""',
  backslash: 'a quote inside quotes is written \\" here, as Spark writes it, and was read so',
  none: 'its quotes do not pair up, so they were read as ordinary characters',
}

function makeParsers({ fileName, names }: TablePlan, options: ReadOptions): ColumnParser[] {
  const types = new Map(Object.entries(options.types ?? {}))
  for (const name of types.keys()) {
    if (name === '*' || names.includes(name)) continue
    const known = names.slice(0, 20).map(quoted).join(', ') + (names.length > 20 ? ' and more' : '')
    throw new InputError(`--type: ${fileName} has no column ${quoted(name)}. It has ${known}.`)
  }
  return names.map((name) => new ColumnParser(name, types.get(name) ?? types.get('*'), options))
}

async function readTable(
  file: SourceFile,
  encoding: string,
  plan: TablePlan,
  fileWarnings: string[],
  context: DecodeContext,
): Promise<StoredDataset> {
  const parsers = makeParsers(plan, context.options)
  let guesses: string[] | undefined
  // This ends, because a pass is repeated only after a column has lost a reading.
  for (;;) {
    const store = new StoreWriter(context.folder)
    try {
      store.addColumns(parsers.length)
      const warnings = [...fileWarnings, ...plan.warnings]
      const blocks = watchCharacters(utf8Blocks(file, encoding), file.name, warnings)
      const rowWarnings = await readPass(blocks, plan, parsers, store, context)
      if (!rowWarnings) continue
      guesses ??= settleReadings(parsers, plan, context.options.decimal !== undefined)
      if (parsers.some((parser) => parser.stale)) continue

      const lastUsed = parsers.findLastIndex((parser) => parser.tally.values > 0)
      const kept = parsers.slice(0, Math.max(plan.namedColumns, lastUsed + 1))
      const columns = kept.map(({ name, type }) => ({ name, type }))
      warnings.push(...rowWarnings, ...guesses, ...columnWarnings(kept, plan))
      return store.finish({ name: file.name, path: file.path, columns, warnings }, [
        { kind: 'object', keys: kept.map(({ name }) => name), columns: kept.map((_, position) => position) },
      ])
    } finally {
      store.close()
    }
  }
}

async function readText(
  file: SourceFile,
  encoding: string,
  warnings: string[],
  context: DecodeContext,
): Promise<StoredDataset> {
  const { options } = context
  const sample = await readSample(utf8Blocks(file, encoding), options.skipLines ?? 0)
  const readWith = (quotes: Dialect['quotes'], notes: string[]): Promise<StoredDataset> =>
    readTable(file, encoding, planTable(file.name, sample, quotes, options), [...warnings, ...notes], context)
  try {
    return await readWith(options.quotes ?? 'double', [])
  } catch (error) {
    if (!(error instanceof MalformedRow) || options.quotes) throw error
    for (const quotes of error.retryWith) {
      try {
        return await readWith(quotes, [`${file.name}: ${QUOTE_NOTES[quotes]} (--quotes ${quotes}).`])
      } catch (retryError) {
        if (!(retryError instanceof MalformedRow)) throw retryError
      }
    }
    throw error
  }
}

/** CSV, TSV and other delimited text. */
export const csv: Format = {
  accepts: () => true,
  decode: (file, context) =>
    withEncoding(file, context.options.encoding, (encoding, warnings) =>
      readText(file, encoding, warnings, context),
    ),
}
