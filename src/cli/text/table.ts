import { printable, truncate, widthOf } from './printable.ts'

export interface TableColumn<Row> {
  title: string
  /** Undefined is shown as a dash: not known, which is not zero. */
  cell(row: Row): string | undefined
  align?: 'right'
  maxWidth?: number
}

export function formatTable<Row>(columns: TableColumn<Row>[], rows: Row[]): string {
  const padded = columns.map(({ title, cell, align, maxWidth = Infinity }) => {
    const cells = [title, ...rows.map((row) => cell(row) ?? '-')].map((text) =>
      truncate(printable(text), maxWidth),
    )
    const width = cells.reduce((widest, text) => Math.max(widest, widthOf(text)), 0)
    return cells.map((text) => {
      const padding = ' '.repeat(width - widthOf(text))
      return align === 'right' ? padding + text : text + padding
    })
  })
  return padded[0]
    .map((_, line) =>
      padded
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

/** A column of numbers, any of which may be unknown. */
export function figure<Row>(
  title: string,
  value: (row: Row) => number | undefined,
  format: (value: number) => string,
): TableColumn<Row> {
  return {
    title,
    align: 'right',
    cell(run) {
      const known = value(run)
      return known === undefined ? undefined : format(known)
    },
  }
}
