// Reads what a job offers from its text alone: opening a file must never run it.
import { type Expression, type ObjectExpression, parse, type Program } from 'acorn'
import { transform } from 'esbuild'
import { basename, dirname, resolve } from 'node:path'
import type { JobOutline } from '../model/job-outline.ts'
import { compileError, loaderFor, readJobSource } from './compile.ts'
import { isNameList, offeredVariants, withDefaults } from './variant-names.ts'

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

function namesIn(list: Expression | undefined): string[] | undefined {
  if (list?.type !== 'ArrayExpression') return undefined
  const names = list.elements.map((element) => element?.type === 'Literal' && element.value)
  return isNameList(names) ? names : undefined
}

export async function outlineJob(path: string): Promise<JobOutline> {
  const name = basename(path)
  const source = readJobSource(path)
  const { code } = await transform(source, {
    loader: loaderFor(path),
    sourcefile: name,
    format: 'esm',
    target: 'node20',
  }).catch((failure) => Promise.reject(compileError(failure, name)))
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module' })
  const exports = exportsOf(program)
  const literal = (key: string): unknown => {
    const value = exports.get(key)
    return value?.type === 'Literal' ? value.value : undefined
  }
  const variants = exports.get('variants')
  const own = !exports.has('variants')
    ? []
    : variants?.type === 'ObjectExpression'
      ? keysOf(variants)
      : undefined
  const hidden = exports.has('default') || program.body.some(({ type }) => type === 'ExportAllDeclaration')
  const offered = own && !hidden ? offeredVariants([...exports.keys()], own) : undefined
  const compare = namesIn(exports.get('compare'))
  // A `compare` that is computed or wrong leaves the variants unknown; running the job says what is wrong.
  const known =
    !exports.has('compare') || compare?.every((wanted) => offered?.some((variant) => variant.name === wanted))
  const [data, partitions, heapLimitMb] = ['data', 'partitions', 'heapLimitMb'].map(literal)
  return {
    name,
    path,
    source,
    variants: offered && known ? withDefaults(name, offered, compare) : undefined,
    partitions: typeof partitions === 'number' ? partitions : undefined,
    heapLimitMb: typeof heapLimitMb === 'number' ? heapLimitMb : undefined,
    hasData: exports.has('data') || hidden,
    dataPath: typeof data === 'string' ? resolve(dirname(path), data) : undefined,
  }
}
