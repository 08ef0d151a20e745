import type { Comparison } from '../../../engine/model/comparison.ts'
import { toHtml } from './html.ts'
import { toJson } from './json.ts'

export interface Exporter {
  /** Without the leading dot. */
  extension: string
  label: string
  render(comparison: Comparison, appFolder: string): string
}

/** The first whose extension ends a file's name is used, so `trace.json` would go before `json`. */
export const exporters: Exporter[] = [
  { extension: 'html', label: 'Interactive report', render: toHtml },
  { extension: 'json', label: 'JSON', render: toJson },
]
