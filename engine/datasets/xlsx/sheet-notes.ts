import { formatCount } from '../../model/units.ts'

const TEXTS = {
  uncached:
    'a formula with no saved result was read as null. Open the workbook in a spreadsheet and save it, to work out the results.',
  placeholder:
    'a formula has the result 0, and the workbook has yet to be calculated. Open it in a spreadsheet and save it.',
  error: 'an error, such as #N/A or #DIV/0!, was read as null.',
  merged: 'merged cells have their value in the first cell only, and the others are null.',
  hiddenRow: 'a hidden or filtered-out row was read like the others. --drop-lines leaves a row out.',
  hiddenColumn: 'a hidden column was read like the others.',
  noSuchDay: 'a number formatted as a date is no day of the calendar, so it was kept as a number.',
  longNumber:
    'a number has over 15 digits, and spreadsheets round to 15. If it is a code, check it against its source.',
  spaces: 'spaces around text were removed. To keep them, use --keep-spaces.',
}

export type NoteKind = keyof typeof TEXTS

/** `column` counts from 0. */
export function columnLetters(column: number): string {
  return (
    (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  )
}

/** Where a sheet's values may not be what its author saw: the first place of each kind, and a count. */
export class SheetNotes {
  private readonly found = new Map<NoteKind, { place: string; count: number }>()

  add(kind: NoteKind, place: string): void {
    const note = this.found.get(kind)
    if (note) note.count++
    else this.found.set(kind, { place, count: 1 })
  }

  forget(kind: NoteKind): void {
    this.found.delete(kind)
  }

  warnings(fileName: string): string[] {
    return [...this.found].map(([kind, { place, count }]) => {
      const more = count > 1 ? ` and ${formatCount(count - 1)} more` : ''
      return `${fileName}, ${place}${more}: ${TEXTS[kind]}`
    })
  }
}
