import { BrowserWindow, session } from 'electron'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { InputError } from '../../engine/model/errors.ts'
import { makeScratchFolder } from '../../engine/processes/scratch.ts'
import { toHtml } from '../workbench/exporters/html.ts'
import type { Exporter } from '../workbench/exporters/list.ts'
import { homeFolder } from '../workbench/home.ts'
import { lockPage, lockSession } from './lockdown.ts'
import { clearAway } from '../../engine/processes/held-files.ts'

const PATIENCE_MS = 60_000

async function print(html: string): Promise<Uint8Array> {
  const folder = makeScratchFolder(homeFolder())
  const path = join(folder, 'report.html')
  const address = pathToFileURL(path).href
  const own = session.fromPartition('print')
  lockSession(own, (url) => url.startsWith(address))
  // A hidden window gets no animation frames unless it is offscreen, and the charts are drawn in those.
  const window = new BrowserWindow({
    show: false,
    width: 1200,
    height: 850,
    webPreferences: { session: own, sandbox: true, offscreen: true, backgroundThrottling: false },
  })
  try {
    lockPage(window.webContents)
    await writeFile(path, html)
    await window.loadURL(`${address}#print`)
    for (
      const began = Date.now();
      !(await window.webContents.executeJavaScript('document.documentElement.dataset.ready'));
    ) {
      if (Date.now() - began > PATIENCE_MS)
        throw new InputError('The report was not drawn within a minute. Export .html instead.')
      await pause(50)
    }
    return await window.webContents.printToPDF({ preferCSSPageSize: true, printBackground: true })
  } finally {
    window.destroy()
    await clearAway(folder)
  }
}

export const pdfExporter: Exporter = {
  extension: 'pdf',
  label: 'PDF',
  purpose: 'to print or attach',
  render: (comparison, appFolder) => print(toHtml(comparison, appFolder)),
}
