// The first output records of each variant, with the fields marked in which they differ from the first variant's.
import type { Run } from '../../../engine/model/run.ts'
import { isApplication } from '../../../engine/analysis/run-totals.ts'
import { recordFields, type Field, type RecordFields } from './record-fields.ts'

export interface PreviewCell {
  parts: { text: string; differs: boolean }[]
  /** Fields that the first variant's record has, and this one does not. */
  lacks: string[]
}

export interface PreviewRow {
  /** Absent where a variant has no record at this position. */
  cells: (PreviewCell | undefined)[]
  differs: boolean
}

function differing(own: RecordFields, other: RecordFields): Field[] {
  return [...own.fields]
    .filter(([path, { value }]) =>
      other.fields.has(path) ? other.fields.get(path)!.value !== value : !other.isCut,
    )
    .map(([, field]) => field)
}

function partsOf(text: string, marked: Field[]): PreviewCell['parts'] {
  const parts: PreviewCell['parts'] = []
  let at = 0
  for (const { from, to } of [...new Set(marked)].sort((a, b) => a.from - b.from)) {
    parts.push({ text: text.slice(at, from), differs: false }, { text: text.slice(from, to), differs: true })
    at = to
  }
  return [...parts, { text: text.slice(at), differs: false }].filter((part) => part.text)
}

export function previewRows(previews: string[][]): PreviewRow[] {
  const length = Math.max(0, ...previews.map((preview) => preview.length))
  return Array.from({ length }, (_, position) => {
    const texts = previews.map((preview) => preview.at(position))
    const records = texts.map((text) => (text === undefined ? undefined : recordFields(text)))
    const [base] = records
    const cells = records.map((own, side): PreviewCell | undefined => {
      if (!own) return undefined
      const others = side === 0 ? records.slice(1) : [base]
      const marked = others.flatMap((other) => (other ? differing(own, other) : []))
      const lacked =
        own.isCut || !base ? [] : [...base.fields].filter(([path, { name }]) => name && !own.fields.has(path))
      return { parts: partsOf(texts[side]!, marked), lacks: lacked.map(([, { name }]) => name) }
    })
    return { cells, differs: cells.some((cell) => !cell || cell.parts.some((part) => part.differs)) }
  })
}

export function whyNoPreview(run: Run): string {
  if (isApplication(run)) {
    return run.spark?.source ? "A script's output is not watched." : 'An event log holds no output records.'
  }
  if (!run.fingerprint) return 'No output was looked at, as no inspection pass finished.'
  return 'No records were kept. Exports leave them out, as they are your data, unless asked to include samples.'
}

export interface RecordTable {
  columns: string[]
  /** Absent where a variant has no record at this position. A cell has no text where the record lacks the field. */
  rows: ({ text?: string; differs: boolean }[] | undefined)[]
}

const MAX_COLUMNS = 12
const WHOLE_RECORD = 'record'

/** One table for each variant, with the same columns. `isCompared` is false for one whose records only stand elsewhere.
 * Records that are too wide for a table get no columns. */
export function recordTables(previews: string[][], isCompared: boolean[]): RecordTable[] {
  const length = Math.max(0, ...previews.map((preview) => preview.length))
  const parsed = previews.map((preview) =>
    preview.map((text) => {
      const { fields, isCut } = recordFields(text)
      const cells = [...fields.values()].map(({ name, value }) => [name || WHOLE_RECORD, value] as const)
      return { isCut, values: new Map(cells) }
    }),
  )
  const names = [...new Set(parsed.flat().flatMap(({ values }) => [...values.keys()]))]
  const fits = names.length <= MAX_COLUMNS && parsed.flat().every(({ isCut }) => !isCut)
  return parsed.map((records, side) => ({
    columns: fits ? names : [],
    rows: Array.from({ length }, (_, position) => {
      const [own, base] = [records.at(position), parsed[0].at(position)]
      return (
        own &&
        (fits ? names : []).map((name) => {
          const value = own.values.get(name)
          const text = value === '[' ? '[]' : value === '{' ? '{}' : value?.replace(/^"/, '')
          return {
            text,
            differs: side > 0 && isCompared[side] && base !== undefined && base.values.get(name) !== value,
          }
        })
      )
    }),
  }))
}
