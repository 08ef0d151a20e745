// Reads what a job offers from its text alone: opening a file must never run it.
import { type Expression, type ObjectExpression, parse, type Program, type SpreadElement } from 'acorn'
import { transform } from 'esbuild'
import { basename, dirname, resolve } from 'node:path'
import { isAddress, isPythonFile } from '../model/file-kinds.ts'
import type { JobNames, JobOutline } from '../model/job-outline.ts'
import { pythonNames } from '../spark/jobs/python-outline.ts'
import { compileError, loaderFor, readJobSource } from './compile.ts'
import { DERIVED, isNameList, offeredVariants, ON_SPARK, withDefaults } from './variant-names.ts'

const STARTS_SPARK = /\bgetOrCreate\(|\bSparkContext\(/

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

async function typeScriptNames(source: string, path: string): Promise<JobNames> {
  const name = basename(path)
  const { code } = await transform(source, {
    loader: loaderFor(path),
    sourcefile: name,
    format: 'esm',
    target: 'node20',
  }).catch((failure) => Promise.reject(compileError(failure, name)))
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module' })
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

export async function outlineJob(path: string): Promise<JobOutline> {
  const [name, source, isPython] = [basename(path), readJobSource(path), isPythonFile(path)]
  const { values, ownVariants, hidden } = isPython ? pythonNames(source) : await typeScriptNames(source, path)
  const offered =
    ownVariants && !hidden
      ? offeredVariants([...values.keys()], ownVariants, isPython ? ON_SPARK : DERIVED)
      : undefined
  const wanted = values.get('compare')
  const compare = isNameList(wanted) ? wanted : undefined
  // A `compare` that is computed or wrong leaves the variants unknown; running the job says what is wrong.
  const known =
    !values.has('compare') || compare?.every((one) => offered?.some((variant) => variant.name === one))
  const [data, partitions, heapLimitMb] = [
    'data',
    'partitions',
    isPython ? 'heap_limit_mb' : 'heapLimitMb',
  ].map((key) => values.get(key))
  const isScript = (isPython && !values.has('variants') && STARTS_SPARK.test(source)) || undefined
  return {
    name,
    path,
    source,
    isScript,
    variants: offered && known && !isScript ? withDefaults(name, offered, compare) : undefined,
    partitions: typeof partitions === 'number' ? partitions : undefined,
    heapLimitMb: typeof heapLimitMb === 'number' ? heapLimitMb : undefined,
    hasData: values.has('data') || hidden,
    dataPath: typeof data === 'string' && !isAddress(data) ? resolve(dirname(path), data) : undefined,
  }
}
