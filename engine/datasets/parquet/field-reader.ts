// Rebuilds lists, maps and structs from the levels of their leaves, one row at a time. The rules for older
// layouts of lists and maps are those of LogicalTypes.md in Parquet's specification.

import type { SchemaTree } from 'hyparquet'
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js'
import type { ColumnType } from '../../model/dataset.ts'
import { LeafCursor, type ReadBytes } from './leaf-cursor.ts'
import { leafType, type Oddity } from './leaf-types.ts'

export interface FieldReader {
  type: ColumnType
  leaves: LeafCursor[]
  next(): unknown
}

export interface FieldSource {
  read: ReadBytes
  note(oddity: Oddity): void
}

/** An absent field still has one entry in each of its leaves. */
function skipsAbsent(leaves: LeafCursor[], definition: number): boolean {
  if (leaves[0].definition() >= definition) return false
  for (const leaf of leaves) leaf.take()
  return true
}

function repeated(path: SchemaTree[], item: FieldReader): FieldReader {
  const { leaves } = item
  const definition = getMaxDefinitionLevel(path)
  const repetition = getMaxRepetitionLevel(path)
  function next(): unknown[] {
    if (skipsAbsent(leaves, definition)) return []
    const items = [item.next()]
    while (leaves[0].repetition() >= repetition) items.push(item.next())
    return items
  }
  return { type: 'nested', leaves, next }
}

function list(path: SchemaTree[], source: FieldSource): FieldReader {
  const { element, children } = path.at(-1)!
  const [inner] = children
  const innerPath = [...path, inner]
  const isWrapper =
    inner.children.length === 1 &&
    inner.children[0].element.repetition_type !== 'REPEATED' &&
    !['array', `${element.name}_tuple`].includes(inner.element.name)
  const item = isWrapper ? fieldReader([...innerPath, inner.children[0]], source) : present(innerPath, source)
  return repeated(innerPath, item)
}

function map(path: SchemaTree[], source: FieldSource): FieldReader {
  const [entry] = path.at(-1)!.children
  const parts = entry.children.map((child) => fieldReader([...path, entry, child], source))
  const [key, value] = parts as [FieldReader, FieldReader?]
  const pairs = repeated([...path, entry], {
    type: 'nested',
    leaves: parts.flatMap((part) => part.leaves),
    next: () => [key.next(), value ? value.next() : null],
  })
  if (key.type !== 'text') return pairs
  return { ...pairs, next: () => Object.fromEntries(pairs.next() as [string, unknown][]) }
}

function struct(path: SchemaTree[], source: FieldSource): FieldReader {
  const { children } = path.at(-1)!
  const fields = children.map((child) => fieldReader([...path, child], source))
  const names = children.map((child) => child.element.name)
  return {
    type: 'nested',
    leaves: fields.flatMap((field) => field.leaves),
    next: objectReader(names, fields),
  }
}

/** Reads a field that is known to be there. */
function present(path: SchemaTree[], source: FieldSource): FieldReader {
  const { element, children } = path.at(-1)!
  if (children.length === 0) {
    const { type, convert } = leafType(element, source.note)
    const leaf = new LeafCursor(path, convert, source.read)
    return { type, leaves: [leaf], next: () => leaf.take() }
  }
  const kind = element.logical_type?.type ?? element.converted_type
  // Spark 4.0 does not mark its variants.
  const binary = children.filter(({ element }) => element.type === 'BYTE_ARRAY' && !element.converted_type)
  if (kind === 'VARIANT' || binary.map(({ element }) => element.name).join() === 'value,metadata')
    source.note('variant')
  if (children.length === 1 && children[0].element.repetition_type === 'REPEATED') {
    if (kind === 'LIST') return list(path, source)
    if (kind === 'MAP' || kind === 'MAP_KEY_VALUE') return map(path, source)
  }
  return struct(path, source)
}

export function objectReader(names: string[], fields: FieldReader[]): () => Record<string, unknown> {
  // Spreading a template keeps a field named __proto__ an ordinary key.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]))
  return () => {
    const object = { ...template }
    for (let i = 0; i < names.length; i++) object[names[i]] = fields[i].next()
    return object
  }
}

/** `path` runs from the schema's root to the field. */
export function fieldReader(path: SchemaTree[], source: FieldSource): FieldReader {
  const { element, children } = path.at(-1)!
  const field = present(path, source)
  if (element.repetition_type === 'REPEATED') return repeated(path, field)
  if (element.repetition_type === 'REQUIRED' || children.length === 0) return field
  const definition = getMaxDefinitionLevel(path)
  return { ...field, next: () => (skipsAbsent(field.leaves, definition) ? null : field.next()) }
}
