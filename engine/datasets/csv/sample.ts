import { MAX_COLUMNS } from '../store/layout.ts'
import type { Block } from '../text/utf8-blocks.ts'
import { Tokenizer, type Dialect } from './tokenizer.ts'

const SAMPLE_ROWS = 200
const SAMPLE_FIELDS = 100_000
const MAX_SAMPLE_BYTES = 8 * 1024 * 1024

/** The start of a file, from which its delimiter and header are told. */
export interface Sample {
  bytes: Buffer
  isWholeFile: boolean
}

export interface SampleRow {
  line: number
  fields: string[]
  /** How many fields have a value. Never 0. */
  filled: number
  malformed: boolean
  followsEmptyRow: boolean
}

export async function readSample(blocks: AsyncIterable<Block>, linesToSkip: number): Promise<Sample> {
  const parts: Buffer[] = []
  let size = 0
  let lines = 0
  for await (const { bytes } of blocks) {
    if (lines > SAMPLE_ROWS * 2 + linesToSkip || size > MAX_SAMPLE_BYTES) {
      return { bytes: Buffer.concat(parts), isWholeFile: bytes.length === 0 }
    }
    parts.push(Buffer.from(bytes))
    if (lines >= linesToSkip) size += bytes.length
    const lineEnd = bytes.includes(10) ? 10 : 13
    for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1)) lines++
  }
  return { bytes: Buffer.concat(parts), isWholeFile: true }
}

export function sampleRows(
  sample: Sample,
  dialect: Dialect,
  linesToSkip: number,
  dropLines: number[],
  mostRows = SAMPLE_ROWS,
): SampleRow[] {
  const tokenizer = new Tokenizer(dialect, MAX_COLUMNS + 1, linesToSkip)
  tokenizer.push(sample.bytes)
  if (sample.isWholeFile) tokenizer.end()
  const rows: SampleRow[] = []
  let followsEmptyRow = false
  let size = 0
  while (rows.length < mostRows && (size < SAMPLE_FIELDS || rows.length < 10) && tokenizer.next()) {
    if (dropLines.includes(tokenizer.line)) continue
    const length = Math.min(tokenizer.count, MAX_COLUMNS + 1)
    const fields = Array.from({ length }, (_, field) => tokenizer.text(field))
    const filled = fields.filter((text) => text !== '').length
    const malformed = tokenizer.fault !== undefined
    if (filled > 0 || malformed) {
      rows.push({ line: tokenizer.line, fields, filled: filled || 1, malformed, followsEmptyRow })
      size += length
    }
    followsEmptyRow = filled === 0
  }
  return rows
}

/** The most common count of fields in the later half of the rows, which is clear of any title. */
export function usualWidth(rows: SampleRow[]): number {
  const counts = new Map<number, number>()
  for (const { fields } of rows.slice(Math.floor((rows.length - 1) / 2))) {
    counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}
