import { formatCount } from '../../model/units.ts'
import type { Attributes, XmlHandler } from './archive.ts'
import { codeText, dateText } from './number-formats.ts'
import { RichText, type SharedStrings, unescaped } from './shared-strings.ts'
import { columnLetters, type NoteKind, type SheetNotes } from './sheet-notes.ts'
import { isOn, type Workbook } from './workbook.ts'

/** Dates, codes and booleans are already text. A number stays one until its decimal mark is chosen. */
export type Cell = string | number

export interface CellSink {
  /** Rows count from 1 and columns from 0. Both come in order, and empty cells are left out. */
  cell(row: number, column: number, value: Cell, isText: boolean): void
}

const MAX_SHEET_COLUMNS = 16_384
/** Sixteen times Excel's own limit, which some libraries ignore. */
const MAX_SHEET_ROWS = 16_777_216

function columnOf(reference: string): number {
  let column = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31)
  return column - 1
}

export interface SheetSource {
  workbook: Workbook
  strings: SharedStrings
  notes: SheetNotes
  keepSpaces: boolean
}

/** Turns a sheet's XML into cells. Its stated dimension is often wrong, and is not consulted. */
export class SheetCells implements XmlHandler {
  private row = 0
  private column = -1
  private attributes: Attributes = {}
  private value: string | undefined
  private isInData = false
  private isInValue = false
  private hasFormula = false
  private hasResults = false
  private isRowHidden = false
  private readonly rich = new RichText()
  private readonly source: SheetSource
  private readonly sink: CellSink

  constructor(source: SheetSource, sink: CellSink) {
    this.source = source
    this.sink = sink
  }

  open(name: string, attributes: Attributes): void {
    if (!this.isInData) return this.openOutside(name, attributes)
    if (name === 'c') {
      const column = attributes.r ? columnOf(attributes.r) : this.column + 1
      if (column <= this.column || column >= MAX_SHEET_COLUMNS) throw new Error('a cell is out of place')
      this.column = column
      this.attributes = attributes
      this.value = undefined
      this.hasFormula = false
    } else if (name === 'v') {
      this.isInValue = true
      this.value = ''
    } else if (name === 'row') {
      const row = attributes.r ? Number(attributes.r) : this.row + 1
      if (!(row > this.row && row <= MAX_SHEET_ROWS)) throw new Error('a row is out of place')
      this.row = row
      this.column = -1
      this.isRowHidden = isOn(attributes.hidden)
    } else if (name === 'f') this.hasFormula = true
    else this.rich.open(name)
  }

  text(text: string): void {
    if (this.isInValue) this.value += text
    else this.rich.add(text)
  }

  close(name: string): void {
    if (!this.isInData) return
    if (name === 'v') this.isInValue = false
    else if (name === 'c') this.endCell()
    else if (name === 'sheetData') {
      this.isInData = false
      if (this.hasResults) this.source.notes.forget('placeholder')
    } else this.rich.close(name)
  }

  private openOutside(name: string, { hidden, min, ref }: Attributes): void {
    const { notes } = this.source
    if (name === 'sheetData') this.isInData = true
    else if (name === 'mergeCell') notes.add('merged', `cells ${ref?.replace(/[^\w:]/g, '')}`)
    else if (name === 'col' && isOn(hidden))
      notes.add('hiddenColumn', `column ${columnLetters(Math.min(MAX_SHEET_COLUMNS, Number(min) || 1) - 1)}`)
  }

  private note(kind: NoteKind): void {
    this.source.notes.add(kind, `cell ${columnLetters(this.column)}${this.row}`)
  }

  private endCell(): void {
    const { value } = this
    const type = this.attributes.t ?? 'n'
    const inline = this.rich.take()
    if (inline) return this.putText(inline)
    if (!value) {
      // A formula can have empty text as its result.
      if (this.hasFormula && !(type === 'str' && value === '')) this.note('uncached')
      return
    }
    if (this.hasFormula && this.source.workbook.awaitsCalculation) {
      if (value === '0') this.note('placeholder')
      else this.hasResults = true
    }
    if (type === 's') this.putText(this.source.strings.get(Number(value)))
    else if (type === 'n') this.put(this.numberCell(value.trim()))
    else if (type === 'b') this.put(String(isOn(value.trim().toLowerCase())))
    else if (type === 'e') this.note('error')
    else if (type === 'd') this.put(this.isoCell(value.trim()))
    else this.putText(unescaped(value))
  }

  private putText(text: string): void {
    const kept = this.source.keepSpaces ? text : text.trim()
    if (kept !== text) this.note('spaces')
    this.put(kept, true)
  }

  private put(value: Cell, isText = false): void {
    if (value === '') return
    if (this.isRowHidden) this.source.notes.add('hiddenRow', `row ${formatCount(this.row)}`)
    this.isRowHidden = false
    this.sink.cell(this.row, this.column, value, isText)
  }

  private get format(): Workbook['formats'][number] {
    return this.source.workbook.formats[Number(this.attributes.s ?? 0)] ?? { kind: 'number' }
  }

  /** A strict workbook writes its dates out. */
  private isoCell(text: string): string {
    const { kind } = this.format
    const plain = text.replace(/\.0+(?=Z?$)/, '')
    if (kind === 'time') return plain.replace(/^(1899-12-3[01])?T/, '')
    if (kind === 'timestamp') return plain.length === 10 ? `${plain}T00:00:00` : plain
    return kind === 'date' ? plain.replace(/T00:00:00Z?$/, '') : plain
  }

  private numberCell(text: string): Cell {
    const number = Number(text)
    if (text === '' || !Number.isFinite(number)) return text
    const { format } = this
    if (format.kind === 'code') return codeText(number, format.pattern) ?? number
    if (format.kind !== 'number') {
      const date = dateText(number, format.kind, this.source.workbook.from1904)
      if (date === undefined) this.note('noSuchDay')
      return date ?? number
    }
    if (Math.abs(number) < 1e15) return number
    if (Math.abs(number) < 1e21) this.note('longNumber')
    // A library can write more digits than a spreadsheet would keep.
    return /^-?\d+$/.test(text) ? text : number
  }
}
