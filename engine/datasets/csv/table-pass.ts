import { formatBytes } from '../../model/units.ts'
import type { DecodeContext } from '../format.ts'
import { atLine, errorAt, quoted } from '../messages.ts'
import type { Primitive } from '../store/entry-list.ts'
import type { StoreWriter } from '../store/store-writer.ts'
import type { Block } from '../text/utf8-blocks.ts'
import type { ColumnParser } from './column-parser.ts'
import { RowChecker } from './row-checker.ts'
import type { TablePlan } from './table-plan.ts'
import { MAX_ROW_BYTES, Tokenizer } from './tokenizer.ts'

const TOTAL_LABEL = /^((grand |sub)?totals?|sum|summe|gesamt|totaal|totale|итого|合计|合計):?$/i
const BLOCKS_BETWEEN_REPORTS = 8

/** Notes a last record that starts with a word like Total, when no record before it does. */
class TotalsWatch {
  line = 0
  label = ''
  private count = 0
  private lastRecordLine = 0

  see(row: Tokenizer): void {
    this.lastRecordLine = row.line
    let field = 0
    while (field < row.count - 1 && row.starts[field] === row.ends[field]) field++
    // Sparing the other rows a string is worth this look at two letters.
    const start = row.starts[field]
    const letters = ((row.bytes[start] | 32) << 8) | row.bytes[start + 1] | 32
    const isLikely = letters === 0x746f || letters === 0x7375 || letters === 0x6772 || letters === 0x6765
    if (!(isLikely || letters >= 0x8000) || row.ends[field] - start > 12 || this.count > 1) return
    if (!TOTAL_LABEL.test(row.text(field))) return
    this.count++
    this.line = row.line
    this.label = row.text(field)
  }

  get found(): boolean {
    return this.count === 1 && this.line === this.lastRecordLine
  }
}

/**
 * Reads every record into `store`, and returns the warnings about rows. A column that changes type makes
 * the pass stale. It still goes on, to learn of all changes at once, unless starting again is cheaper:
 * then it returns undefined.
 */
export async function readPass(
  blocks: AsyncIterable<Block>,
  plan: TablePlan,
  parsers: ColumnParser[],
  store: StoreWriter,
  { options, onProgress }: Omit<DecodeContext, 'folder'>,
  keyValues: Primitive[],
): Promise<{ warnings: string[]; lines: number } | undefined> {
  const { fileName } = plan
  const row = new Tokenizer(plan.dialect, plan.mostFields + 64, plan.firstLine - 1)
  const checker = new RowChecker(plan, options)
  const totals = new TotalsWatch()
  const columns = store.columns
  const mayStartAgain = store.rows === 0

  function drain(): void {
    while (row.next()) {
      if (!checker.isRecord(row)) continue
      if (store.refusesRow()) return
      totals.see(row)
      const count = Math.min(row.count, parsers.length)
      for (let field = 0; field < count; field++) {
        if (parsers[field].parse(row, field, columns[field])) continue
        const { name, chosenType } = parsers[field]
        const value = quoted(row.text(field))
        const text = `${value} in column ${quoted(name)} is not a ${chosenType}. Change --type, or use --null ${value}.`
        throw errorAt(fileName, row.line, text)
      }
      for (let field = count; field < parsers.length; field++) columns[field].primitive(null)
      for (let key = 0; key < keyValues.length; key++) columns[parsers.length + key].primitive(keyValues[key])
      store.endRow()
    }
  }

  let blockCount = 0
  for await (const { bytes, fraction } of blocks) {
    row.push(bytes)
    drain()
    if (store.hasRefused) return { warnings: checker.warnings(), lines: row.line }
    if (row.pending.bytes > MAX_ROW_BYTES) {
      const text = `a row of more than ${formatBytes(MAX_ROW_BYTES)}, which is the limit. Look for a quote that is never closed, or use --quotes none.`
      throw errorAt(fileName, row.pending.line, text)
    }
    if (++blockCount === 1 && mayStartAgain && parsers.some((parser) => parser.stale)) return undefined
    if (blockCount % BLOCKS_BETWEEN_REPORTS === 0) onProgress?.({ rows: store.rows, fraction })
  }
  row.end()
  drain()

  const warnings = checker.warnings()
  if (totals.found) {
    const text = `${quoted(totals.label)} looks like a row of totals, and was kept. To leave it out, use --drop-lines ${totals.line}.`
    warnings.push(atLine(fileName, totals.line, text))
  }
  return { warnings, lines: row.pending.line - 1 }
}
