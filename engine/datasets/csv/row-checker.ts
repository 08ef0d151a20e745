import { InputError } from '../../model/errors.ts'
import type { ReadOptions } from '../../model/read-options.ts'
import { countOf, formatCount } from '../../model/units.ts'
import { atLine } from '../messages.ts'
import { delimiterName } from './delimiter.ts'
import type { TablePlan } from './table-plan.ts'
import { QUOTED, type Dialect, type Tokenizer } from './tokenizer.ts'

/** A row that cannot be split. With `retryWith`, another style of quotes may read the file. */
export class MalformedRow extends InputError {
  retryWith: Dialect['quotes'][] = []
}

class Occurrences {
  count = 0
  firstLine = 0

  add(line: number, count = 1): void {
    this.firstLine ||= line
    this.count += count
  }
}

/** Decides which rows are records, and keeps an account of the others. */
export class RowChecker {
  private readonly empty = new Occurrences()
  private readonly short = new Occurrences()
  private readonly swallowing = new Occurrences()
  /** Blank lines since the last record. Those that end the file are not worth a warning. */
  private blankLines = 0
  private firstBlankLine = 0
  private startsInQuotes = false
  private readonly dropLines: Set<number>
  private readonly plan: TablePlan
  private readonly keepEmptyRows: boolean

  constructor(plan: TablePlan, options: ReadOptions) {
    this.plan = plan
    this.dropLines = new Set(options.dropLines)
    this.keepEmptyRows = !!options.keepEmptyRows
  }

  isRecord(row: Tokenizer): boolean {
    const { plan } = this
    // A broken quote can run over many rows, and only one was asked to be left out.
    const isWhole = !row.fault || row.innerLines === 0
    if (this.dropLines.size > 0 && isWhole && this.dropLines.delete(row.line)) return false
    if (row.line === plan.firstLine) this.startsInQuotes = !row.fault && (row.flags[0] & QUOTED) !== 0
    if (row.fault) throw this.quoteError(row)
    if (row.line === plan.firstLine && plan.hasHeader) return false
    if (row.starts[0] === row.ends[0] && isEmpty(row)) return this.keepsEmpty(row)
    if (row.count !== plan.names.length) {
      if (plan.isFenced && row.count === 1 && row.text(0) === '```') return false
      this.checkWidth(row)
    }
    if (row.innerLines > 0) this.checkSwallowing(row)
    if (this.blankLines > 0) this.empty.add(this.firstBlankLine, this.blankLines)
    this.blankLines = 0
    return true
  }

  warnings(): string[] {
    const { empty, short, swallowing } = this
    const warnings: string[] = []
    const warn = (line: number, text: string): number => warnings.push(atLine(this.plan.fileName, line, text))
    if (empty.count > 0) {
      const skipped = `Skipped ${countOf(empty.count, 'empty row')} in all`
      warn(empty.firstLine, `an empty row. ${skipped}; --keep-empty-rows keeps them as nulls.`)
    }
    if (short.count > 0) {
      const rows = `${countOf(short.count, 'row')} in all`
      warn(
        short.firstLine,
        `too few fields (${rows}). The missing ones are null; --drop-lines leaves a row out.`,
      )
    }
    if (swallowing.count > 0) {
      const remedy = 'If the quotes are ordinary characters, use --quotes none.'
      warn(swallowing.firstLine, `a value in quotes spans lines that look like rows. ${remedy}`)
    }
    for (const line of this.dropLines) {
      if (line >= this.plan.firstLine) warn(line, 'no row starts here, so --drop-lines left nothing out.')
    }
    return warnings
  }

  private keepsEmpty(row: Tokenizer): boolean {
    // Spark and pandas write a lone null as "", to tell it from a blank line.
    if (this.keepEmptyRows || (this.plan.names.length === 1 && row.flags[0] & QUOTED)) return true
    if (row.count > 1) this.empty.add(row.line)
    else if (this.blankLines++ === 0) this.firstBlankLine = row.line
    return false
  }

  private checkWidth(row: Tokenizer): void {
    const { names, namedColumns, mostFields, hasHeader, dialect } = this.plan
    if (row.count < namedColumns) this.short.add(row.line)
    let fits = row.count <= mostFields
    for (let field = names.length; fits && field < row.count; field++)
      fits = row.starts[field] === row.ends[field]
    if (fits) return
    const counts = `${formatCount(row.count)} fields, but the ${hasHeader ? 'header' : 'table'} has ${formatCount(names.length)}`
    const isEarly = row.line <= (this.plan.sampleRecords[0]?.line ?? 0)
    const error = this.error(
      row,
      `${counts}. If a value holds ${delimiterName(dialect.delimiter)}, put it in quotes.` +
        (isEarly
          ? ' If the table starts lower or is split at something else, use --skip-lines or --delimiter.'
          : ''),
    )
    // Unescaping has already turned \"" into \".
    if (row.rowHolds('\\"')) error.retryWith = ['backslash']
    throw error
  }

  /** Two stray quotes, such as ditto marks, make one valid field of the rows between them. */
  private checkSwallowing(row: Tokenizer): void {
    const { names, dialect } = this.plan
    for (let field = 0; names.length > 1 && field < Math.min(row.count, names.length); field++) {
      if (!(row.flags[field] & QUOTED) || this.swallowing.count > 0) continue
      const text = row.text(field)
      const lineEnds = text.split(/\r\n|\r|\n/).length - 1
      const delimiters = text.split(dialect.delimiter).length - 1
      if (lineEnds > 0 && delimiters === lineEnds * (names.length - 1)) this.swallowing.add(row.line)
    }
  }

  private quoteError(row: Tokenizer): MalformedRow {
    const fault =
      row.fault === 'unclosed quote'
        ? 'a quote opens and never closes. The file may be cut short.'
        : 'text follows a closing quote. Write a quote inside quotes as "".'
    const error = this.error(row, `${fault} If quotes are ordinary characters here, use --quotes none.`)
    if (row.rowHolds('\\"')) error.retryWith.push('backslash')
    // Much TSV has no quoting at all, but a file that quotes its header is only damaged.
    if (this.plan.dialect.delimiter === '\t' && !this.startsInQuotes) error.retryWith.push('none')
    return error
  }

  private error(row: Tokenizer, text: string): MalformedRow {
    return new MalformedRow(atLine(this.plan.fileName, row.line, text))
  }
}

function isEmpty(row: Tokenizer): boolean {
  if (row.count > row.starts.length) return false
  for (let field = 0; field < row.count; field++) if (row.starts[field] !== row.ends[field]) return false
  return true
}
