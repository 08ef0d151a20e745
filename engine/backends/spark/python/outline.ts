// Reads what a Python job offers from its text alone: opening a file must never run it.
import type { SyntaxNode } from '@lezer/common'
import { parser } from '@lezer/python'
import type { Backend } from '../../../measuring/backend.ts'
import { outlineOf } from '../../../measuring/job-source.ts'
import { ON_SPARK } from '../../../measuring/variant-names.ts'
import type { JobNames, SyntaxProblem } from '../../../model/job-outline.ts'

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = []
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (child.name !== 'Comment') children.push(child)
  return children
}

export function pythonNames(source: string): JobNames {
  const textOf = ({ from, to }: SyntaxNode): string => source.slice(from, to)
  const literal = (node: SyntaxNode): unknown => {
    if (node.name === 'Number') return Number(textOf(node).replaceAll('_', ''))
    if (node.name === 'String') return /^(["'])([^\\"']*)\1$/.exec(textOf(node))?.[2]
    if (node.name !== 'ArrayExpression' && node.name !== 'TupleExpression') return undefined
    return childrenOf(node)
      .filter(({ name }) => name.length > 1)
      .map(literal)
  }
  const names: JobNames = { values: new Map(), ownVariants: [], hidden: false }
  for (const top of childrenOf(parser.parse(source).topNode)) {
    const statement = top.name === 'DecoratedStatement' ? (top.lastChild ?? top) : top
    const [parts, value] = [childrenOf(statement), statement.lastChild]
    const defined = statement.getChildren('VariableName').map(textOf)
    if (statement.name === 'FunctionDefinition') names.values.set(defined[0], undefined)
    else if (statement.name === 'ImportStatement') {
      for (const name of defined) names.values.set(name, undefined)
      names.hidden ||= textOf(statement).trimEnd().endsWith('*')
      if (defined.includes('variants')) names.ownVariants = undefined
    } else if (statement.name === 'AssignStatement' && parts[0].name === 'VariableName' && value) {
      names.values.set(defined[0], literal(value))
      if (defined[0] !== 'variants') continue
      const entries = value.name === 'DictionaryExpression' ? childrenOf(value) : undefined
      const keys = entries?.filter((_, i) => entries[i + 1]?.name === ':').map(literal)
      const isPlain =
        keys?.every((key) => typeof key === 'string') && !entries?.some(({ name }) => name === '**')
      names.ownVariants = isPlain ? (keys as string[]) : undefined
    } else if (/^variants\b/.test(textOf(statement))) names.ownVariants = undefined
  }
  return names
}

/** Where the grammar finds a fault and Python does not: after a bare `yield`, and after the point of `1.`. */
const NO_FAULT_AFTER = /(\byield\s*|\b\d+\.\s*)$/
const CLOSED_STRING = /^\w*("""|'''|"|')[^]*\1$/

function problemAt(before: string, length: number, message: string): SyntaxProblem {
  const lines = before.split('\n')
  return { line: lines.length, column: lines[lines.length - 1].length, length, message }
}

/**
 * Only the first, because those after it mostly come from the parser's guess at what was meant. The grammar
 * lacks a few rare forms, so this is advice, and nothing is refused on its word.
 */
export function pythonSyntaxErrors(source: string): SyntaxProblem[] {
  const cursor = parser.parse(source).cursor()
  while (cursor.next()) {
    const { name, type, from, to } = cursor
    if (name === 'String' && !CLOSED_STRING.test(source.slice(from, to)))
      return [problemAt(source.slice(0, from), to - from, 'This string is not closed')]
    if (!type.isError || NO_FAULT_AFTER.test(source.slice(Math.max(0, from - 40), from))) continue
    const [found] = source.slice(from, to).trim().split('\n')
    // What is missing is missing after the last thing written, which may be lines before.
    if (!found) return [problemAt(source.slice(0, from).trimEnd(), 0, 'Something seems to be missing here')]
    const before = source.slice(0, source.indexOf(found, from))
    return [problemAt(before, found.length, `Unexpected "${found.slice(0, 40)}"`)]
  }
  return []
}

const STARTS_SPARK = /\bgetOrCreate\(|\bSparkContext\(/

export const outlinePython: Backend['outline'] = async (path, source) => {
  const names = pythonNames(source)
  const outline = outlineOf(path, source, names, ON_SPARK)
  const isScript = !names.values.has('variants') && STARTS_SPARK.test(source)
  return {
    outline: isScript ? { ...outline, isScript, variants: undefined } : outline,
    problems: pythonSyntaxErrors(source),
  }
}
