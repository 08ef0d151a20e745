import type { Detected } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { isSparkPartName } from '../file-names.ts'
import { describeParts, progressOver } from '../folder/parts-summary.ts'
import type { DecodeContext, Format, PartedSource } from '../format.ts'
import { quoted } from '../messages.ts'
import { StoreWriter } from '../store/store-writer.ts'
import type { LoadProgress, StoredDataset } from '../stored-dataset.ts'
import { withEncoding } from '../text/encoding.ts'
import { watchCharacters } from '../text/odd-characters.ts'
import { utf8Blocks } from '../text/utf8-blocks.ts'
import { settleReadings } from './ambiguity.ts'
import { ColumnParser } from './column-parser.ts'
import { columnWarnings } from './column-warnings.ts'
import { cutsOf, parallelPass } from './parallel-pass.ts'
import type { TablePlans } from './parts-plan.ts'
import { COMMA, DAY_FIRST, MONTH_FIRST, POINT } from './readings.ts'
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

function makeParsers({ fileName, names }: TablePlan, options: ReadOptions, keys: string[]): ColumnParser[] {
  const types = new Map(Object.entries(options.types ?? {}))
  for (const name of types.keys()) {
    if (name === '*' || names.includes(name) || keys.includes(name)) continue
    const known = names.slice(0, 20).map(quoted).join(', ') + (names.length > 20 ? ' and more' : '')
    throw new InputError(`--type: ${fileName} has no column ${quoted(name)}. It has ${known}.`)
  }
  return names.map((name) => new ColumnParser(name, types.get(name) ?? types.get('*'), options))
}

/** Parsers know lines only, so the cells that they noted during a part are given its name after it. */
function claimCells(parsers: ColumnParser[], { cellFiles, fileName }: TablePlan): void {
  for (const { misfit, ambiguous, withComma, tally } of parsers) {
    const { firstMarker, firstTrimmed, firstBigint, firstDecimal } = tally
    for (const cell of [misfit, ambiguous, withComma, firstMarker, firstTrimmed, firstBigint, firstDecimal]) {
      if (cell && !cellFiles.has(cell)) cellFiles.set(cell, fileName)
    }
  }
}

function detectedIn(plan: TablePlan, encoding: string, parsers: ColumnParser[]): Detected {
  const only = (reading: number, rival: number): boolean =>
    parsers.some(({ readings }) => readings === reading) &&
    !parsers.some(({ readings }) => readings === rival)
  const decimal = only(POINT, COMMA) ? 'point' : only(COMMA, POINT) ? 'comma' : undefined
  const dateOrder = only(DAY_FIRST, MONTH_FIRST) ? 'dmy' : only(MONTH_FIRST, DAY_FIRST) ? 'mdy' : undefined
  return {
    format: 'csv',
    encoding,
    delimiter: plan.dialect.delimiter,
    quotes: plan.dialect.quotes,
    header: plan.hasHeader,
    skipLines: plan.firstLine - 1,
    ...(decimal && { decimal }),
    ...(dateOrder && { dateOrder }),
  }
}

/** One pass over every part. Undefined when it was given up as stale. */
async function readParts(
  source: PartedSource,
  plans: TablePlan[],
  parsers: ColumnParser[],
  store: StoreWriter,
  { options, onProgress }: DecodeContext,
): Promise<{ counts: number[]; warnings: string[] } | undefined> {
  const counts: number[] = []
  const warnings: string[] = []
  const report = progressOver(source, onProgress)
  for (const [i, { file, encoding, values }] of source.parts.entries()) {
    const before = store.rows
    const blocks = watchCharacters(utf8Blocks(file, encoding), file.name, warnings)
    const within = ({ rows, fraction = 0 }: LoadProgress): void => report(i, fraction, rows)
    const pass = await readPass(blocks, plans[i], parsers, store, { options, onProgress: within }, values)
    claimCells(parsers, plans[i])
    if (!pass) return undefined
    warnings.push(...pass.warnings)
    counts.push(store.rows - before)
    if (source.isFolder) report(i, 1, store.rows)
    if (store.hasRefused) break
  }
  return { counts, warnings }
}

async function readTable(
  source: PartedSource,
  { lead, parts }: TablePlans,
  notes: string[],
  context: DecodeContext,
): Promise<StoredDataset> {
  const keys = source.keys.map(({ name }) => name)
  let parsers = makeParsers(lead, context.options, keys)
  let cuts = cutsOf(source, context)
  let guesses: string[] | undefined
  // This ends, because a pass is repeated only after a column has lost a reading.
  for (;;) {
    const store = new StoreWriter(context.folder, context.options.rowsLimit)
    try {
      store.addColumns(parsers.length + keys.length)
      for (const parser of parsers) parser.startPass()
      const outcome = cuts && (await parallelPass(source.parts[0].file, cuts, lead, parsers, store, context))
      if (outcome === 'lost') {
        // What a wrongly cut range taught them is worth nothing.
        parsers = makeParsers(lead, context.options, keys)
        cuts = guesses = undefined
      }
      if (outcome === 'lost' || outcome === 'stale') continue
      const pass = outcome
        ? { counts: [store.rows], warnings: [] }
        : await readParts(source, parts, parsers, store, context)
      if (!pass) continue
      guesses ??= settleReadings(parsers, lead, context.options.decimal !== undefined)
      if (parsers.some((parser) => parser.stale)) continue

      const lastUsed = parsers.findLastIndex((parser) => parser.tally.values > 0)
      const kept = parsers.slice(0, Math.max(lead.namedColumns, lastUsed + 1))
      const stored = [
        ...kept
          .map(({ name, type }, position) => ({ name, type, position }))
          .filter(({ name }) => !keys.includes(name)),
        ...source.keys.map((key, i) => ({ ...key, position: parsers.length + i })),
      ]
      const summary = describeParts(source, {
        counts: pass.counts,
        warnings: [...notes, ...lead.warnings, ...pass.warnings, ...guesses, ...columnWarnings(kept, lead)],
        shadowed: keys.filter((key) => lead.names.includes(key)),
        detected: detectedIn(lead, source.parts[0].encoding, kept),
      })
      return store.finish({ ...summary, columns: stored.map(({ name, type }) => ({ name, type })) }, [
        {
          kind: 'object',
          keys: stored.map(({ name }) => name),
          columns: stored.map(({ position }) => position),
        },
      ])
    } finally {
      store.close()
    }
  }
}

/** Reads the parts as one table, so that a column has one type in all of them. */
export async function readTables(
  source: PartedSource,
  plan: (quotes: Dialect['quotes']) => TablePlans | Promise<TablePlans>,
  context: DecodeContext,
): Promise<StoredDataset> {
  const { options } = context
  const readWith = async (quotes: Dialect['quotes'], notes: string[]): Promise<StoredDataset> =>
    readTable(source, await plan(quotes), notes, context)
  // Spark escapes with a backslash, and a doubled backslash is the only sign of that in most files.
  const usual = source.parts.every(({ file }) => isSparkPartName(file.name)) ? 'backslash' : 'double'
  try {
    return await readWith(options.quotes ?? usual, [])
  } catch (error) {
    if (!(error instanceof MalformedRow) || options.quotes) throw error
    for (const quotes of new Set([
      ...(usual === 'backslash' ? (['double'] as const) : []),
      ...error.retryWith,
    ])) {
      try {
        return await readWith(quotes, [`${source.name}: ${QUOTE_NOTES[quotes]} (--quotes ${quotes}).`])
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
    withEncoding(file, context.options.encoding, async (encoding, warnings) => {
      const { name, path } = file
      const sample = await readSample(utf8Blocks(file, encoding), context.options.skipLines ?? 0)
      const plan = (quotes: Dialect['quotes']): TablePlans => {
        const lead = planTable(name, sample, quotes, context.options)
        return { lead, parts: [lead] }
      }
      const parts = [{ file, encoding, values: [] }]
      return readTables({ name, path, isFolder: false, parts, keys: [], warnings }, plan, context)
    }),
}
