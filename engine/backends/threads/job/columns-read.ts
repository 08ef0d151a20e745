// The fields that a job reads from its input records. JavaScript gives undefined for a field that is not there, so
// a job that was written for other data runs without an error.
import type { AnyNode, Function as FunctionNode } from 'acorn'
import { parseJob } from './outline.ts'

const TAKES_RECORDS = /^(map|filter|flatMap|keyBy|foreach|sortBy|groupBy)$/

function* nodesIn(node: AnyNode, hides: (inner: AnyNode) => boolean = () => false): Generator<AnyNode> {
  yield node
  for (const child of Object.values(node).flat() as (AnyNode | null)[])
    if (typeof child?.type === 'string' && !hides(child)) yield* nodesIn(child, hides)
}

const isFunction = (node?: AnyNode | null): node is AnyNode & FunctionNode =>
  /Function/.test(node?.type ?? '')
const nameOf = (node?: AnyNode | null): string | undefined =>
  node?.type === 'Identifier' ? node.name : undefined
const keyOf = (key: AnyNode, isComputed: boolean): string | undefined =>
  key.type === 'Literal' ? String(key.value) : isComputed ? undefined : nameOf(key)

function fieldsOf(pattern: AnyNode): (string | undefined)[] {
  if (pattern.type !== 'ObjectPattern') return []
  return pattern.properties.map((one) =>
    one.type === 'Property' && one.value.type !== 'AssignmentPattern'
      ? keyOf(one.key, one.computed)
      : undefined,
  )
}

export async function columnsRead(source: string, path: string): Promise<string[]> {
  const program = await parseJob(source, path)
  const declared = new Map<string | undefined, AnyNode | null | undefined>()
  for (const statement of program.body) {
    if (statement.type === 'FunctionDeclaration') declared.set(statement.id.name, statement)
    if (statement.type === 'VariableDeclaration')
      for (const { id, init } of statement.declarations) if (nameOf(id)) declared.set(nameOf(id), init)
  }
  const [read, written, visited] = [
    new Set<string | undefined>(),
    new Set<string | undefined>(),
    new Set<AnyNode>(),
  ]

  function follow(given: AnyNode | null | undefined, at: number): void {
    const fn = isFunction(given) ? given : declared.get(nameOf(given))
    const parameter = isFunction(fn) && fn.params.at(at)
    if (!parameter || visited.has(parameter)) return
    visited.add(parameter)
    for (const field of fieldsOf(parameter)) read.add(field)
    const isRecord = (node?: AnyNode | null): boolean =>
      parameter.type === 'Identifier' && nameOf(node) === parameter.name
    const fieldAt = (node: AnyNode): string | undefined =>
      node.type === 'MemberExpression' && isRecord(node.object)
        ? keyOf(node.property, node.computed)
        : undefined
    for (const node of nodesIn(fn.body, (inner) => isFunction(inner) && inner.params.some(isRecord))) {
      read.add(fieldAt(node))
      if (node.type === 'AssignmentExpression') written.add(fieldAt(node.left))
      if (node.type === 'VariableDeclarator' && isRecord(node.init))
        for (const field of fieldsOf(node.id)) read.add(field)
      if (node.type === 'CallExpression')
        node.arguments.forEach((value, place) => isRecord(value) && follow(node.callee, place))
    }
  }

  follow(declared.get('transform'), 0)
  const variants = declared.get('variants')
  for (const variant of variants?.type === 'ObjectExpression' ? variants.properties : []) {
    if (variant.type !== 'Property' || !isFunction(variant.value)) continue
    const rdd = nameOf(variant.value.params[0])
    for (const node of nodesIn(variant.value)) {
      if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') continue
      if (rdd && nameOf(node.callee.object) === rdd && TAKES_RECORDS.test(nameOf(node.callee.property) ?? ''))
        follow(node.arguments[0], 0)
    }
  }
  return [...read].filter(
    (name): name is string => name !== undefined && !written.has(name) && !(name in Object.prototype),
  )
}
