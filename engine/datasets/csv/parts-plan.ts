import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import type { PartedSource, SourcePart } from '../format.ts'
import { quoted } from '../messages.ts'
import { utf8Blocks } from '../text/utf8-blocks.ts'
import { isData } from './header.ts'
import { isMissingMarker } from './readings.ts'
import { readSample, sampleRows, type Sample, type SampleRow } from './sample.ts'
import { planTable, type TablePlan } from './table-plan.ts'
import type { Dialect } from './tokenizer.ts'

export interface TablePlans {
  /** The one that names the columns. */
  lead: TablePlan
  parts: TablePlan[]
}

interface PartStart {
  name: string
  row: SampleRow
}

const textOf = ({ row }: PartStart): string => row.fields.join()

function differentHeaders(a: PartStart, b: PartStart, remedy: string): InputError {
  const column = Math.max(
    0,
    [...a.row.fields, undefined].findIndex((text, i) => text !== b.row.fields[i]),
  )
  const [first, second] = [a, b].map(({ row }) => quoted(row.fields[column] ?? ''))
  return new InputError(
    `${a.name} and ${b.name} start with different lines: field ${column + 1} is ${first} in one and ${second} in the other. ` +
      `Give every part the same header${remedy}.`,
  )
}

/** A header is the same in every part, which tells more than any one part can. */
function detectHeaders(starts: PartStart[], lead: TablePlan, warnings: string[]): boolean {
  const records = lead.sampleRecords
  const isTyped = lead.names.map((_, column) => {
    const cells = records
      .map((row) => row.fields[column] ?? '')
      .filter((text) => text !== '' && !isMissingMarker(text))
    return cells.length > 0 && cells.every(isData)
  })
  const isNames = ({ row: { fields } }: PartStart): boolean =>
    isTyped.some(Boolean) &&
    fields.every(
      (text, column) => text !== '' && !isMissingMarker(text) && !(isTyped[column] && isData(text)),
    )
  const odd = starts.find((start) => textOf(start) !== textOf(starts[0]))
  if (!odd) {
    if (lead.hasHeader && !isTyped.some(Boolean))
      warnings.push(
        `${starts[0].name}: its first line was read as the header. If it is a record, use --no-header.`,
      )
    else warnings.push(...lead.warnings.filter((text) => /--(no-)?header/.test(text)))
    return lead.hasHeader
  }
  const sorted = ({ row }: PartStart): string => row.fields.toSorted().join()
  const isReordered = lead.hasHeader && starts.every((start) => sorted(start) === sorted(odd))
  const named = isReordered ? odd : starts.find(isNames)
  if (named) {
    const other = starts.find((start) => textOf(start) !== textOf(named))!
    throw differentHeaders(named, other, ', or if they have none, use --no-header')
  }
  warnings.push(
    `${lead.fileName}: the parts start with different lines, so they have no header, and the columns are named _c0, _c1 and so on.`,
  )
  return false
}

/** One dialect and one set of columns for all the parts of a folder, told from the largest. */
export async function planParts(
  source: PartedSource,
  quotes: Dialect['quotes'],
  options: ReadOptions,
): Promise<TablePlans> {
  if (options.dropLines) {
    throw new InputError(
      `--drop-lines counts the lines of one file, and ${source.name} is a folder. Leave it out.`,
    )
  }
  // A program wrote these, so a sparse first row is a record and never a title.
  const skipLines = options.skipLines ?? 0
  const sampleOf = ({ file, encoding }: SourcePart): Promise<Sample> =>
    readSample(utf8Blocks(file, encoding), skipLines)
  const filled = source.parts.filter(({ file }) => /\S/.test(file.head.toString('latin1')))
  const largest = filled.reduce((a, b) => (b.file.bytes > a.file.bytes ? b : a), filled[0] ?? source.parts[0])
  const sample = await sampleOf(largest)
  const planWith = (header: boolean | undefined): TablePlan =>
    planTable(largest.file.name, sample, quotes, { ...options, skipLines, header })
  const guess = planWith(options.header)

  const rows: (SampleRow | undefined)[] = []
  for (const part of source.parts) {
    rows.push(sampleRows(await sampleOf(part), { ...guess.dialect, keepSpaces: false }, skipLines, [], 1)[0])
  }
  const starts = rows.flatMap((row, i) => (row ? [{ name: source.parts[i].file.name, row }] : []))
  const warnings: string[] = []
  const hasHeader = options.header ?? detectHeaders(starts, guess, warnings)
  const odd = hasHeader && starts.find((start) => textOf(start) !== textOf(starts[0]))
  if (odd) throw differentHeaders(starts[0], odd, '')

  const lead = planWith(hasHeader)
  lead.warnings.push(...warnings)
  const parts = rows.map((row, i) => ({
    ...lead,
    fileName: source.parts[i].file.name,
    hasHeader: hasHeader && row !== undefined,
    firstLine: hasHeader && row ? row.line : skipLines + 1,
    sampleRecords: [],
  }))
  return { lead, parts }
}
