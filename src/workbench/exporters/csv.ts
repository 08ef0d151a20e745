import type { Comparison } from '../../../engine/model/comparison.ts'
import { TASK_FIELDS } from './task-fields.ts'

function cell(value: string | number | boolean | undefined): string {
  if (typeof value !== 'string') return String(value ?? '')
  // A spreadsheet runs a cell that starts so as a formula, in quotes or not.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

/** A row for every task. What was not measured is an empty cell. */
export function toCsv({ runs }: Comparison): string {
  const readers = Object.values(TASK_FIELDS)
  const rows = runs.flatMap(({ variant, stages }) =>
    stages.flatMap(({ id, attempt, tasks }) =>
      tasks.map((task) => [variant, id, attempt, ...readers.map((read) => read(task))].map(cell).join()),
    ),
  )
  const text = `${[['variant', 'stage', 'stageAttempt', ...Object.keys(TASK_FIELDS)].join(), ...rows].join('\r\n')}\r\n`
  // Without the mark, Excel reads UTF-8 as the local code page.
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text
}
