import type { Layout, Shape } from './layout.ts'
import { unpack } from './packed-value.ts'

export interface RowFunction {
  /** Row `i` of column `c` becomes `arrays[c][starts[c] + shift + i]`. */
  bind(arrays: ArrayLike<unknown>[], starts: number[], shift: number): void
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

/**
 * Generates the function that builds a record. V8 allocates a literal in one step and can inline it into
 * the task's loop, which a loop over column names prevents. Names enter the source only as JSON strings.
 */
export function compileRowFunction({ shapes, packedColumns }: Layout): RowFunction {
  const packed = new Set(packedColumns)
  const cell = (c: number): string => (packed.has(c) ? `unpack(a${c}[s${c} + i])` : `a${c}[s${c} + i]`)
  const used = [...new Set([0, ...shapes.flatMap((shape) => shape.columns)])]
  const returns = shapes.map((shape) => `return ${literalOf(shape, cell)}`)
  const body =
    shapes.length === 1
      ? returns[0]
      : `switch (${cell(0)}) { ${returns.map((text, id) => `case ${id}: ${text};`).join(' ')} }`
  // `var`, because each read of a `let` from a closure checks that it is initialised.
  const source = `'use strict'
    ${used.map((c) => `var a${c}, s${c} = 0;`).join(' ')}
    return {
      bind(arrays, starts, shift) {
        ${used.map((c) => `a${c} = arrays[${c}]; s${c} = (starts[${c}] + shift) | 0;`).join(' ')}
      },
      row(i) { ${body} },
    }`
  return (new Function('unpack', source) as (unpacker: typeof unpack) => RowFunction)(unpack)
}
