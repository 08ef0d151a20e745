import { handOver } from '../bin/node.js'
import { hasDisplay, installedElectron } from './setup/electron.js'
import { root } from './setup/root.js'
import { buildStale, fail, installIfNeeded, runNode } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

const WITHOUT_A_WINDOW =
  '"npm run demo" needs no window: it runs a comparison and writes a report for your browser.'

installIfNeeded()

if (!hasDisplay()) {
  fail(
    `The window cannot open: there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set).\n${WITHOUT_A_WINDOW}`,
  )
}

if (!installedElectron()) {
  console.error('Downloading Electron…')
  await runNode([toolScript('electron', 'install-electron')])
}
const electron =
  installedElectron() ??
  fail(
    "\nThe window cannot open: Electron's binary could not be downloaded from GitHub. " +
      `Check the connection, or set ELECTRON_MIRROR to a mirror that you can reach.\n${WITHOUT_A_WINDOW}`,
  )

await buildStale()

// Chromium refuses to start its sandbox as root.
const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
// Terminals inside editors set this, and it would make Electron behave as plain Node.
const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
process.exitCode = await handOver(electron, [root, ...flags, ...process.argv.slice(2)], { env })
