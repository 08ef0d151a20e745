import type { Comparison } from '../../../engine/model/comparison.ts'
import { toCsv } from './csv.ts'
import { toHtml } from './html.ts'
import { toJson } from './json.ts'
import { toMarkdown } from './markdown.ts'
import { toSpeedscope } from './speedscope.ts'
import { toTrace } from './trace.ts'

export interface ExportFormat {
  /** Without the leading dot. */
  extension: string
  label: string
  purpose: string
  /** Only a program or a recording has a profile. */
  needsProfile?: true
}

export interface Exporter extends ExportFormat {
  render(comparison: Comparison, appFolder: string): string | Promise<Uint8Array>
}

/** The first whose extension ends a file's name is used, so `trace.json` goes before `json`. */
export const exporters: Exporter[] = [
  {
    extension: 'html',
    label: 'Interactive report',
    purpose: 'one file with these charts, for any browser',
    render: toHtml,
  },
  { extension: 'md', label: 'Markdown', purpose: 'for a pull request', render: toMarkdown },
  { extension: 'csv', label: 'CSV', purpose: 'a row for every task', render: toCsv },
  { extension: 'trace.json', label: 'Trace', purpose: 'for Perfetto', render: toTrace },
  {
    extension: 'speedscope.json',
    label: 'Profile',
    purpose: "a program's sampled time, for speedscope",
    needsProfile: true,
    render: toSpeedscope,
  },
  {
    extension: 'json',
    label: 'JSON',
    purpose: 'for scripts, or to open in another Partscope',
    render: toJson,
  },
  {
    extension: 'partscope',
    label: 'Partscope file',
    purpose: 'the same JSON, opened by a double click',
    render: toJson,
  },
]
