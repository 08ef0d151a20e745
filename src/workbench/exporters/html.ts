import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'

function readBuilt(appFolder: string, name: string): string {
  const path = join(appFolder, 'out', 'report', name)
  if (!existsSync(path)) throw new InputError(`${path} is missing. Run "npm run build", then export again.`)
  // A browser hashes the text after its HTML parser has turned every line end into \n.
  return readFileSync(path, 'utf8').replace(/\r\n?/g, '\n')
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
}

/** One file with the window's own charts. Its policy admits its own script and styles, and no request. */
export function toHtml(comparison: Comparison, appFolder: string): string {
  // Inside a script element, these are the only sequences that the HTML parser acts on.
  const script = readBuilt(appFolder, 'report.js').replace(/<(?=\/?script|!--)/gi, '\\x3C')
  const style = readBuilt(appFolder, 'report.css')
  const data = JSON.stringify(comparison).replaceAll('<', '\\u003c')
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ')

  // The empty icon keeps a browser from asking for /favicon.ico when the report is on a web server.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(comparison.job?.name ?? 'Comparison')} · Partscope</title>
<style>${style}</style>
</head>
<body>
<noscript>${escapeText(comparison.summary)} The charts need JavaScript.</noscript>
<div id="app"></div>
<details class="notices"><summary>Licences of the code in this file</summary><pre>${escapeText(readBuilt(appFolder, 'NOTICES.txt'))}</pre></details>
<script type="application/json" id="comparison">${data}</script>
<script>${script}</script>
</body>
</html>
`
}
