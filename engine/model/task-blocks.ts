// The history stores a large stage's tasks as columns, which is a quarter of the JSON to unpack, send and parse.
import type { Comparison } from './comparison.ts'

type Fields = Record<string, unknown>

export interface Block {
  count: number
  /** The first object's value for each field that all of them have. If it does not vary, they share it. */
  first: Fields
  /** The fields that vary. In a list, null stands for an object that lacks the field. */
  columns: Record<string, unknown[] | Block>
}

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null

const isSame = (a: unknown, b: unknown): boolean =>
  a === b ||
  (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => item === b[at]))

export function blockOf(objects: Fields[]): Block {
  const names = new Set<string>()
  for (const object of objects) for (const name in object) names.add(name)
  const block: Block = { count: objects.length, first: {}, columns: {} }
  for (const name of names) {
    const values = objects.map((object) => object[name])
    const [first] = values
    const areObjects = values.every((value): value is Fields => isObject(value) && !Array.isArray(value))
    const column = areObjects ? blockOf(values) : values
    const varies = Array.isArray(column)
      ? !values.every((value) => isSame(value, first))
      : Object.keys(column.columns).length > 0
    if (!values.includes(undefined)) block.first[name] = varies && isObject(first) ? null : first
    if (varies) block.columns[name] = column
  }
  return block
}

function objectsOf({ count, first, columns }: Block): Fields[] {
  // Copies of a parsed object keep its compact layout, which one built field by field would lose.
  const objects = Array.from({ length: count }, () => ({ ...first }))
  for (const [name, column] of Object.entries(columns)) {
    const values = Array.isArray(column) ? column : objectsOf(column)
    for (let at = 0; at < count; at++) if (values[at] !== null) objects[at][name] = values[at]
  }
  return objects
}

/** Turns each stage's `taskBlocks` back into its `tasks`, in place. */
export function withTasks<Document extends Partial<Pick<Comparison, 'runs'>>>(document: Document): Document {
  const stages: { tasks?: Fields[]; taskBlocks?: Block[] }[] = (document.runs ?? []).flatMap(
    (run) => run.stages ?? [],
  )
  for (const stage of stages) {
    if (!stage.taskBlocks) continue
    stage.tasks = stage.taskBlocks.flatMap(objectsOf)
    delete stage.taskBlocks
  }
  return document
}
