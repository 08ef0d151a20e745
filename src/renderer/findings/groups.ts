import type { Finding } from '../../../engine/model/finding.ts'

export interface FindingGroup {
  key: string
  code: string
  title: string
  severity: NonNullable<Finding['severity']>
  fix: Finding['fix']
  findings: Finding[]
}

export const SEVERITY_LABELS: Record<FindingGroup['severity'], string> = {
  wrong: 'Risk',
  slow: 'Cost',
  note: 'Note',
}

/** The message as it follows the variant's name, which most messages start with themselves. */
export function afterVariant({ variant, message }: Finding): string {
  return message.startsWith(`${variant} `) ? message.slice(variant.length + 1) : `· ${message}`
}

/** One group for each code and fix. Findings come gravest first, so a group stands where its gravest member did. */
export function groupFindings(findings: Finding[]): FindingGroup[] {
  const groups = new Map<string, FindingGroup>()
  for (const finding of findings) {
    const { code, title = code, severity = 'note', fix } = finding
    const key = `${code} ${fix?.pyspark}`
    if (!groups.has(key)) groups.set(key, { key, code, title, severity, fix, findings: [] })
    groups.get(key)!.findings.push(finding)
  }
  return [...groups.values()]
}
