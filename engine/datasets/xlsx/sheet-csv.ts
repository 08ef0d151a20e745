import { appendFileSync, createReadStream, writeFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import type { DecimalMark } from '../csv/number-text.ts'
import type { Cell, CellSink } from './sheet-cells.ts'

const WRITE_CHARACTERS = 256 * 1024
/** As text, such a number could be read with the point as a thousands separator. */
const READS_TWO_WAYS = /^-?[1-9]\d{0,2}\.\d{3}$/
const NUMBER_LIKE = /^[+-]?[\d.,]*\d([eE][+-]?\d+)?$/

class TextFile {
  readonly path: string
  private unwritten = ''

  constructor(path: string) {
    this.path = path
    writeFileSync(path, '')
  }

  write(text: string): void {
    this.unwritten += text
    if (this.unwritten.length > WRITE_CHARACTERS) this.flush()
  }

  flush(): void {
    appendFileSync(this.path, this.unwritten)
    this.unwritten = ''
  }
}

function fieldOf(cell: Cell, mark: DecimalMark | undefined): string {
  if (typeof cell === 'string') return `"${cell.replaceAll('"', '""')}"`
  // Written out, a huge number would pass for an exact integer.
  const text = Math.abs(cell) > Number.MAX_SAFE_INTEGER ? cell.toExponential() : String(cell)
  return mark === 'comma' ? `"${text.replace('.', ',')}"` : text
}

/** A sheet as CSV. Its cells wait on disk until the last is in, since only then is the table's width known. */
export class SheetCsv implements CellSink {
  rows = 0
  hasAmbiguousNumber = false
  /** By column of the sheet, the last cell that is text but spells a number. */
  readonly numbersAsText = new Map<number, { row: number; text: string }>()
  /** The first column of the sheet that the table uses. A title above it can stand further left. */
  left = Infinity
  private right = 0
  private titleLeft = Infinity
  private row = 0
  /** Pairs of a column and its cell. */
  private cells: Cell[] = []
  /** For each row with line ends in its cells: the row, and how many there are up to its end. */
  private readonly lineEnds: [row: number, total: number][] = []
  private readonly spool: TextFile

  constructor(spoolPath: string) {
    this.spool = new TextFile(spoolPath)
  }

  cell(row: number, column: number, value: Cell, isText: boolean): void {
    if (row !== this.row) this.endRow()
    this.row = row
    this.cells.push(column, value)
    if (typeof value === 'number') this.hasAmbiguousNumber ||= READS_TWO_WAYS.test(String(value))
    else if (isText && value.length < 50 && NUMBER_LIKE.test(value))
      this.numbersAsText.set(column, { row, text: value })
  }

  endRow(): void {
    const { cells } = this
    if (cells.length === 0) return
    if (cells.length === 2 && this.left === Infinity)
      this.titleLeft = Math.min(this.titleLeft, cells[0] as number)
    else this.left = Math.min(this.left, cells[0] as number)
    this.right = Math.max(this.right, cells.at(-2) as number)
    this.spool.write(`${JSON.stringify([this.row, cells])}\n`)
    this.cells = []
    this.rows++
  }

  async write(path: string, mark: DecimalMark | undefined): Promise<void> {
    this.spool.flush()
    if (this.left === Infinity) this.left = this.titleLeft
    const width = this.right - this.left + 1
    const emptyRow = `${','.repeat(width - 1)}\n`
    const csv = new TextFile(path)
    let written = 0
    let lineEnds = 0
    for await (const line of createInterface({ input: createReadStream(this.spool.path, 'latin1') })) {
      // Split as Latin-1, because readline would also end a line at U+2028.
      const [row, cells] = JSON.parse(Buffer.from(line, 'latin1').toString()) as [number, Cell[]]
      // Only the first row of a gap is as wide as the table, so that one far-off cell cannot fill the disk.
      if (row > written + 1) csv.write(emptyRow + '\n'.repeat(row - written - 2))
      written = row
      const fields = new Array<string>(width).fill('')
      for (let i = 0; i < cells.length; i += 2)
        fields[Math.max(0, (cells[i] as number) - this.left)] = fieldOf(cells[i + 1], mark)
      const text = fields.join(',')
      const inner = text.match(/\r\n|\r|\n/g)?.length
      if (inner) this.lineEnds.push([row, (lineEnds += inner)])
      csv.write(`${text}\n`)
    }
    csv.flush()
  }

  /** The line of the CSV on which a row of the sheet starts. */
  lineOf(row: number): number {
    return row + (this.lineEnds.findLast(([earlier]) => earlier < row)?.[1] ?? 0)
  }

  rowOf(line: number): number {
    const passed = this.lineEnds.findLastIndex(([row, total]) => row + total < line)
    return Math.min(line - (this.lineEnds[passed]?.[1] ?? 0), this.lineEnds[passed + 1]?.[0] ?? Infinity)
  }
}
