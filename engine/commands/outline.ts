// Reads what a job offers from its text alone: opening a file must never run it.
import { type Expression, type ObjectExpression, parse, type Program, type SpreadElement } from 'acorn'
import { type BuildFailure, transform } from 'esbuild'
import { basename, dirname, resolve } from 'node:path'
import { isAddress, isPythonFile } from '../model/file-kinds.ts'
import type { JobNames, JobOutline } from '../model/job-outline.ts'
import { pythonNames, pythonSyntaxErrors } from '../backends/spark/python/outline.ts'
import { compileError, loaderFor, readJobSource } from '../backends/threads/job/compile.ts'
import { DERIVED, isNameList, offeredVariants, ON_SPARK, withDefaults } from '../measuring/variant-names.ts'

/** A mistake in a job's text. Lines count from 1, and columns from 0 in UTF-16 units. */
export interface SyntaxProblem {
  line: number
  column: number
  length: number
  message: string
}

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
  const { code } = await transform(source, {
    loader: loaderFor(path),
    sourcefile: basename(path),
    format: 'esm',
    target: 'node20',
  })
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

async function outlineOf(path: string, source: string): Promise<JobOutline> {
  const [name, isPython] = [basename(path), isPythonFile(path)]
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

export async function outlineJob(path: string): Promise<JobOutline> {
  const source = readJobSource(path)
  return outlineOf(path, source).catch((failure) => Promise.reject(compileError(failure, basename(path))))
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

/** For text that is being written, and need not be on disk. Text that cannot be parsed offers no variants. */
export async function outlineText(
  path: string,
  source: string,
): Promise<{ outline: JobOutline; problems: SyntaxProblem[] }> {
  try {
    const outline = await outlineOf(path, source)
    return { outline, problems: isPythonFile(path) ? pythonSyntaxErrors(source) : [] }
  } catch (failure) {
    const outline = { name: basename(path), path, source, hasData: true }
    return { outline, problems: problemsIn(failure as Partial<BuildFailure>) }
  }
}
