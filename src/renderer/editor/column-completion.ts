// A column's name can hold anything, so each place that takes one quotes it in its own way.
import type { Completion, CompletionResult } from '@codemirror/autocomplete'
import type { Column } from '../../../engine/model/dataset.ts'

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u

/** For the inside of a string between these quotes, in either language. */
function escaped(text: string, quote: string): string {
  const inner = JSON.stringify(text).slice(1, -1)
  if (quote === '"') return inner
  const own = inner
    .replace(/\\(.)/g, (pair, letter) => (letter === '"' ? '"' : pair))
    .replaceAll(quote, `\\${quote}`)
  return quote === '`' ? own.replaceAll('${', '\\${') : own
}

/** Replaces what was typed, `back` characters before it, and whatever `ahead` matches after it. */
function option({ name, type }: Column, insert: string, back = 0, ahead?: RegExp): Completion {
  return {
    label: name,
    detail: type,
    type: 'property',
    apply(view, _completion, from, to) {
      const rest = view.state.sliceDoc(to, view.state.doc.lineAt(to).to)
      view.dispatch({
        changes: { from: from - back, to: to + (ahead?.exec(rest)?.[0].length ?? 0), insert },
        selection: { anchor: from - back + insert.length },
        userEvent: 'input.complete',
      })
    },
  }
}

/** After `row.` or `row?.`. A Python row is a dict, and always takes brackets. */
export function afterDot(columns: Column[], from: number, dot: string, isPython: boolean): CompletionResult {
  const options = columns.map((column) =>
    !isPython && IDENTIFIER.test(column.name)
      ? option(column, column.name)
      : option(column, `["${escaped(column.name, '"')}"]`, dot === '.' ? 1 : 0),
  )
  return { from, options }
}

/** After `row[`, `row["` or `row.get("`. The editor may have closed the quote and the bracket already. */
export function asKey(columns: Column[], from: number, opener: string, typedQuote: string): CompletionResult {
  const quote = typedQuote || '"'
  const closer = opener === '[' ? ']' : ''
  const ahead = new RegExp(`^(${typedQuote && `[^${quote}\\])]*${quote}`})?${closer && '\\]?'}`)
  const options = columns.map((column) =>
    option(column, quote + escaped(column.name, quote) + quote + closer, typedQuote.length, ahead),
  )
  return { from, options }
}

/** Inside the string of the `sql` export. Always quoted, because a name may be a keyword such as `order`. */
export function inSql(
  columns: Column[],
  from: number,
  stringQuote: string,
  isPython: boolean,
  before: string,
): CompletionResult {
  const quote = isPython ? '`' : '"'
  const written = escaped(quote, stringQuote)
  const isOpened = before.endsWith(written)
  const options = columns.map((column) =>
    option(
      column,
      escaped(quote + column.name.replaceAll(quote, quote + quote) + quote, stringQuote),
      isOpened ? written.length : 0,
      isOpened ? new RegExp(`^${written.replace('\\', '\\\\')}`) : undefined,
    ),
  )
  return { from, options }
}
