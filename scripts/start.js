import { handOver } from '../bin/node.js'
import { hasDisplay, installedElectron } from './setup/electron.js'
import { root } from './setup/root.js'
import { buildStale, installIfNeeded, runNode } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

/** @returns {Promise<string | undefined>} why the window cannot be used, or nothing once it has been */
async function openWindow() {
  if (!hasDisplay()) return 'there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)'
  if (!installedElectron()) {
    console.error('Downloading Electron…')
    await runNode([toolScript('electron', 'install-electron')])
  }
  const electron = installedElectron()
  if (!electron)
    return "Electron's binary could not be downloaded. ELECTRON_MIRROR can name a mirror that you can reach"
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  // Terminals inside editors set this, and it would make Electron behave as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const began = Date.now()
  const code = await handOver(electron, [root, ...flags, ...process.argv.slice(2)], { env })
  // A missing library or a dead display ends it at once. So does Ctrl-C, which is no reason to serve.
  if (![0, 129, 130, 143].includes(code) && Date.now() - began < 5000)
    return `Electron ended at once, with code ${code}`
  process.exitCode = code
  return undefined
}

installIfNeeded()
await buildStale()
const obstacle = await openWindow()
if (obstacle) {
  console.error(`The window cannot open: ${obstacle}. Serving the same interface for a browser instead.`)
  process.exitCode = await runNode(['bin/partscope.js', 'serve'])
}
