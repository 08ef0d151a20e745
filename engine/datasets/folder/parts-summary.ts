import type { DatasetSummary, Detected } from '../../model/dataset.ts'
import { countOf } from '../../model/units.ts'
import type { DecodeContext, PartedSource } from '../format.ts'
import { quoted } from '../messages.ts'

const REPORT_EVERY_MS = 50

/** Turns progress within a part into progress over all of them. */
export function progressOver(
  { parts }: PartedSource,
  onProgress: DecodeContext['onProgress'],
): (part: number, fraction: number, rows: number) => void {
  let total = 0
  const starts = parts.map(({ file }) => (total += file.bytes) - file.bytes)
  let reportedAt = -Infinity
  return (part, fraction, rows) => {
    if (parts.length > 1 && performance.now() - reportedAt < REPORT_EVERY_MS) return
    reportedAt = performance.now()
    onProgress?.({ rows, fraction: (starts[part] + fraction * parts[part].file.bytes) / (total || 1) })
  }
}

/** A thousand parts with the same quirk are one warning. */
function merged(warnings: string[], folderName: string): string[] {
  const groups = new Map<string, { first: string; files: Set<string> }>()
  for (const warning of warnings) {
    const [, file = '', text = warning] = warning.startsWith(`${folderName}/`)
      ? (/^(.*?)((?:, line |: | is | holds ).*)$/s.exec(warning) ?? [])
      : []
    // What is said of a column is said once already.
    const kind = text.includes('column "') ? text : text.replace(/"(?:[^"\\]|\\.)*"|[\d,]+|s\b/g, '')
    const group = groups.get(kind) ?? { first: warning, files: new Set() }
    groups.set(kind, group)
    group.files.add(file)
  }
  return [...groups.values()].map(({ first, files }) =>
    files.size > 1 ? `${first} Likewise in ${countOf(files.size - 1, 'more file')}.` : first,
  )
}

export interface PartsOutcome {
  /** The rows of each part. */
  counts: number[]
  warnings: string[]
  /** Keys that the files have as columns too. */
  shadowed: string[]
  detected: Detected
}

export function describeParts(
  { name, path, parts, warnings: earlier, isFolder }: PartedSource,
  { counts, warnings, shadowed, detected }: PartsOutcome,
): Omit<DatasetSummary, 'rows' | 'fingerprint' | 'columns'> {
  const compression = parts.find(({ file }) => file.compression)?.file.compression
  if (compression) detected = { ...detected, compression }
  if (!isFolder) return { name, path, warnings: [...earlier, ...warnings], detected }
  const clashes = shadowed.map(
    (key) =>
      `${name}: column ${quoted(key)} is in the files and in the folder names. The folder's value is used, as in Spark.`,
  )
  const files = parts.map(({ file }, i) => ({ name: file.name.slice(name.length + 1), rows: counts[i] ?? 0 }))
  return { name, path, warnings: merged([...earlier, ...warnings, ...clashes], name), files, detected }
}
