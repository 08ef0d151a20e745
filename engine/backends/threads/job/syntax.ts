// What the probes need to know of a compiled job's text.
import type { AnyNode, Program } from 'acorn'

/** The node and all below it. With `stopAt`, nothing below a node that matches. */
export function* nodesIn(node: AnyNode, stopAt?: (inner: AnyNode) => boolean): Generator<AnyNode> {
  yield node
  for (const value of Object.values(node).flat() as (AnyNode | null)[]) {
    if (typeof value?.type === 'string' && !stopAt?.(value)) yield* nodesIn(value, stopAt)
  }
}

const isFunction = (node: AnyNode): boolean => node.type.includes('Function')
const isLoop = (node: AnyNode): boolean => /^(For|While|DoWhile)/.test(node.type)

function rootOf(target: AnyNode): string | undefined {
  if (target.type === 'MemberExpression') return rootOf(target.object)
  return target.type === 'Identifier' ? target.name : undefined
}

function holdsNoState(value: AnyNode | null | undefined, name: string): boolean {
  if (!value) return false
  if (value.type === 'ClassExpression')
    return !value.body.body.some((member) => !('static' in member) || member.static)
  if (value.type === 'ObjectExpression' && name === 'variants')
    return value.properties.every((property) => property.type === 'Property' && isFunction(property.value))
  return isFunction(value) || (value.type === 'Literal' && !('regex' in value))
}

/** Whether nothing at the module's top level can change while tasks run. Such a module need be evaluated only once. */
export function isStateless(program: Program): boolean {
  const nodes = [...nodesIn(program, ({ type }) => type === 'ExportNamedDeclaration')]
  const mentions = (name: string): number =>
    nodes.filter((node) => node.type === 'Identifier' && node.name === name).length
  const names = new Set(['globalThis', 'global', 'process'])
  for (const statement of program.body) {
    if (statement.type === 'FunctionDeclaration') names.add(statement.id.name)
    else if (statement.type === 'VariableDeclaration') {
      for (const { id, init } of statement.declarations) {
        if (id.type !== 'Identifier') return false
        // `data` and `compare` are read by Partscope alone, and `require` is the banner's.
        const isInert =
          id.name === 'require' || (['data', 'compare'].includes(id.name) && mentions(id.name) === 1)
        if (!isInert && !holdsNoState(init, id.name)) return false
        names.add(id.name)
      }
    } else if (!/^(Import|Export)/.test(statement.type)) return false
  }
  return !nodes.some((node) => {
    const target =
      node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' && node.argument
    return target && names.has(rootOf(target) ?? '')
  })
}

const isPush = (node: AnyNode): boolean =>
  node.type === 'CallExpression' &&
  node.callee.type === 'MemberExpression' &&
  rootOf(node.callee.property) === 'push'

/** A loop that gathers records, and does something else with them when a count is reached. */
function flushesBatches(body: AnyNode): boolean {
  const nodes = [...nodesIn(body, isFunction)]
  const isFlush = (node: AnyNode): boolean => {
    if (node.type !== 'IfStatement') return false
    const test = [...nodesIn(node.test)]
    const isSize = (part: AnyNode): boolean =>
      isPush(part) ||
      part.type === 'UpdateExpression' ||
      (part.type === 'Identifier' && /^(length|size|count|n|i|bytes)$|(Count|Size|Bytes)$/.test(part.name))
    const isLimit = (part: AnyNode): boolean =>
      part.type === 'BinaryExpression' && /^([<>]=?|%|[=!]==?)$/.test(part.operator)
    const guardsThePush = [...nodesIn(node.consequent)].some(isPush) && nodes.filter(isPush).length === 1
    return test.some(isSize) && test.some(isLimit) && !guardsThePush
  }
  return nodes.some(isPush) && nodes.some(isFlush)
}

export interface ReadingLines {
  /** Lines that begin a reading of an iterator which may stop before its end. */
  bounded: number[]
  /** Lines that begin a loop which works in batches. */
  batching: number[]
}

/** On a small partition, a loop that would stop at a hundred records reads them all. Only its text tells it from one that always does. */
export function readingLines(program: Program): ReadingLines {
  const lines: ReadingLines = { bounded: [], batching: [] }
  for (const node of nodesIn(program)) {
    const line = node.loc?.start.line ?? 0
    if (node.type === 'ForOfStatement') {
      const breaks = [...nodesIn(node.body, (inner) => isFunction(inner) || isLoop(inner))].some(
        ({ type }) => type === 'BreakStatement',
      )
      const returns = [...nodesIn(node.body, isFunction)].some(({ type }) => type === 'ReturnStatement')
      if (breaks || returns) lines.bounded.push(line)
      if (flushesBatches(node.body)) lines.batching.push(line)
    } else if (node.type === 'VariableDeclarator' && node.init && node.id.type === 'ArrayPattern') {
      if (!node.id.elements.some((element) => element?.type === 'RestElement')) lines.bounded.push(line)
    } else if (node.type === 'MemberExpression' && node.computed && rootOf(node.property) === 'Symbol')
      lines.bounded.push(line)
  }
  return lines
}
