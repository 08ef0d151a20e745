import type { Layout, Shape } from './layout.ts'
import { unpack } from './packed-value.ts'

/** Past this, the generated code would take more of a task's heap than the rows do. */
const MAX_COMPILED_COLUMNS = 500

/** A decoded chunk. Row `i` of column `c` is `arrays[c][starts[c] + i]`, or if `coded[c]` the entry of that number. */
export interface Columns {
  arrays: (Int32Array | Float64Array)[]
  starts: number[]
  coded: boolean[]
  entries: unknown[]
}

export interface RowFunction {
  /** Makes offset 0 the chunk's row `shift`. */
  bind(columns: Columns, shift: number): void
  row(offset: number): unknown
}

function literalOf(shape: Shape, cell: (column: number) => string): string {
  const cells = shape.columns.map(cell)
  if (shape.kind === 'value') return cells[0]
  if (shape.kind === 'array') return `[${cells.join(', ')}]`
  // Unless it is computed, this one key sets the object's prototype.
  const keys = shape.keys.map((key) => (key === '__proto__' ? '["__proto__"]' : JSON.stringify(key)))
  return `{ ${keys.map((key, position) => `${key}: ${cells[position]}`).join(', ')} }`
}

function loopingRowFunction({ shapes }: Layout): RowFunction {
  const blanks = shapes.map((shape) =>
    shape.kind === 'object' ? Object.fromEntries(shape.keys.map((key) => [key, null])) : undefined,
  )
  let chunk: Columns
  let shift = 0
  const cell = (column: number, offset: number): unknown => {
    const number = chunk.arrays[column][chunk.starts[column] + shift + offset]
    return chunk.coded[column] ? unpack(chunk.entries[number]) : number
  }
  return {
    bind: (...window) => void ([chunk, shift] = window),
    row(offset) {
      const id = shapes.length === 1 ? 0 : (cell(0, offset) as number)
      const shape = shapes[id]
      if (shape.kind === 'value') return cell(shape.columns[0], offset)
      if (shape.kind === 'array') return shape.columns.map((column) => cell(column, offset))
      // A copy already owns every key, so assigning to __proto__ sets a value.
      const record: Record<string, unknown> = { ...blanks[id] }
      for (let i = 0; i < shape.keys.length; i++) record[shape.keys[i]] = cell(shape.columns[i], offset)
      return record
    },
  }
}

/**
 * Generates the function that builds a record. V8 allocates a literal in one step and can inline it into
 * the task's loop, which a loop over column names prevents. Names enter the source only as JSON strings.
 */
export function compileRowFunction({ shapes, packedColumns }: Layout): RowFunction {
  const packed = new Set(packedColumns)
  const cell = (c: number): string =>
    `(c${c} === true ? ${packed.has(c) ? 'unpack' : ''}(values[a${c}[s${c} + i]]) : a${c}[s${c} + i])`
  const used = [...new Set([0, ...shapes.flatMap((shape) => shape.columns)])]
  if (used.length > MAX_COMPILED_COLUMNS) return loopingRowFunction({ shapes, packedColumns })
  const returns = shapes.map((shape) => `return ${literalOf(shape, cell)}`)
  const body =
    shapes.length === 1
      ? returns[0]
      : `switch (${cell(0)}) { ${returns.map((text, id) => `case ${id}: ${text};`).join(' ')} }`
  // `var`, because each read of a `let` from a closure checks that it is initialised.
  const source = `'use strict'
    ${used.map((c) => `var a${c}, s${c} = 0, c${c} = false;`).join(' ')}
    var values
    return {
      bind({ arrays, starts, coded, entries }, shift) {
        values = entries
        ${used.map((c) => `a${c} = arrays[${c}]; c${c} = coded[${c}]; s${c} = (starts[${c}] + shift) | 0;`).join(' ')}
      },
      row(i) { ${body} },
    }`
  return (new Function('unpack', source) as (unpacker: typeof unpack) => RowFunction)(unpack)
}
