// Reads what a job offers from its text alone: opening a file must never run it.
import { type Expression, type ObjectExpression, parse, type Program, type SpreadElement } from 'acorn'
import { type BuildFailure, transform } from 'esbuild'
import { basename } from 'node:path'
import type { Backend } from '../../../measuring/backend.ts'
import { outlineOf } from '../../../measuring/job-source.ts'
import { DERIVED } from '../../../measuring/variant-names.ts'
import type { JobNames, SyntaxProblem } from '../../../model/job-outline.ts'
import { loaderFor } from './compile.ts'

/** Each export's name, with its initial value where it is a plain declaration. */
function exportsOf(program: Program): Map<string, Expression | undefined> {
  const values = new Map<string, Expression | undefined>()
  const exports = new Map<string, Expression | undefined>()
  for (const statement of program.body) {
    if (statement.type !== 'VariableDeclaration') continue
    for (const { id, init } of statement.declarations) {
      if (id.type === 'Identifier') values.set(id.name, init ?? undefined)
    }
  }
  // esbuild gathers a module's exports into lists of specifiers.
  for (const statement of program.body) {
    if (statement.type !== 'ExportNamedDeclaration') continue
    for (const { local, exported } of statement.specifiers) {
      if (local.type === 'Identifier' && exported.type === 'Identifier') {
        exports.set(exported.name, values.get(local.name))
      }
    }
  }
  return exports
}

function keysOf({ properties }: ObjectExpression): string[] | undefined {
  const keys: string[] = []
  for (const property of properties) {
    if (property.type !== 'Property' || property.computed) return undefined
    const { key } = property
    keys.push(key.type === 'Identifier' ? key.name : String(key.type === 'Literal' && key.value))
  }
  return keys
}

export async function parseJob(source: string, path: string): Promise<Program> {
  const { code } = await transform(source, {
    loader: loaderFor(path),
    sourcefile: basename(path),
    format: 'esm',
    target: 'node20',
  })
  return parse(code, { ecmaVersion: 'latest', sourceType: 'module' })
}

async function typeScriptNames(source: string, path: string): Promise<JobNames> {
  const program = await parseJob(source, path)
  const exports = exportsOf(program)
  const variants = exports.get('variants')
  const literal = (value: Expression | SpreadElement | null | undefined): unknown =>
    value?.type === 'Literal'
      ? value.value
      : value?.type === 'ArrayExpression'
        ? value.elements.map(literal)
        : undefined
  return {
    values: new Map([...exports].map(([key, value]) => [key, literal(value)])),
    ownVariants: !exports.has('variants')
      ? []
      : variants?.type === 'ObjectExpression'
        ? keysOf(variants)
        : undefined,
    hidden: exports.has('default') || program.body.some(({ type }) => type === 'ExportAllDeclaration'),
  }
}

function problemsIn({ errors = [] }: Partial<BuildFailure>): SyntaxProblem[] {
  return errors.map(({ text: message, location }) => {
    if (!location) return { line: 1, column: 0, length: 0, message }
    // esbuild counts in bytes of UTF-8.
    const unitsUpTo = (byte: number): number =>
      Buffer.from(location.lineText).toString('utf8', 0, byte).length
    const column = unitsUpTo(location.column)
    return {
      line: location.line,
      column,
      length: unitsUpTo(location.column + location.length) - column,
      message,
    }
  })
}

export const outlineScript: Backend['outline'] = async (path, source) => {
  try {
    return { outline: outlineOf(path, source, await typeScriptNames(source, path), DERIVED), problems: [] }
  } catch (failure) {
    const outline = { name: basename(path), path, source, hasData: true }
    return { outline, problems: problemsIn(failure as Partial<BuildFailure>) }
  }
}
