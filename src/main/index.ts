import { app, dialog, Menu, session } from 'electron'
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { EVENT_CHANNEL, type HostEvent } from '../preload/bridge.ts'
import { homeFolder, windowFolder } from '../workbench/home.ts'
import { createWorkbench } from '../workbench/workbench.ts'
import { createDialogs } from './dialogs.ts'
import { APP_FOLDER, PAGE_FOLDER, unpackedEsbuild } from './folders.ts'
import { openGateway } from './gateway.ts'
import { lockSession } from './lockdown.ts'
import { createMenu } from './menu.ts'
import { pdfExporter } from './pdf.ts'
import { takeShellVariables } from './shell-variables.ts'
import { killUtilities, spawnUtility } from './utility-child.ts'
import { createWindow } from './window.ts'

/** Files named on the command line. From a checkout, the app's own folder is among the arguments. */
function namedFiles(): string[] {
  const paths = process.argv.slice(1).flatMap((word) => (word.startsWith('-') ? [] : resolve(word)))
  return paths.filter((path) => existsSync(path) && path !== resolve(app.getAppPath()))
}

async function start(): Promise<void> {
  const esbuild = unpackedEsbuild()
  if (esbuild) process.env.ESBUILD_BINARY_PATH = esbuild
  const waiting = namedFiles()
  let open = (paths: string[]): void => void waiting.push(...paths)
  app.on('second-instance', (_event, _words, _folder, paths) => open(paths as string[]))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  await Promise.all([app.whenReady(), takeShellVariables()])
  lockSession(session.defaultSession)

  const emit = (event: HostEvent): void => {
    if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event)
  }
  const runtime = { appFolder: APP_FOLDER, homeFolder: homeFolder(), spawn: spawnUtility }
  const workbench = createWorkbench(runtime, emit, { ownExporters: [pdfExporter], keepsSparkWarm: true })
  const preferences = await workbench.getPreferences()
  const window = createWindow(preferences.window, (place) => workbench.setPreferences({ window: place }))
  window.on('closed', () => app.quit())
  app.on('will-quit', () => {
    workbench.close()
    killUtilities()
  })

  openGateway(window.webContents, {
    ...workbench,
    ...createDialogs(window),
    setPreferences(change) {
      if (change.recent) Menu.setApplicationMenu(createMenu(emit, change.recent))
      return workbench.setPreferences(change)
    },
  })
  Menu.setApplicationMenu(createMenu(emit, preferences.recent))
  await window.loadFile(join(PAGE_FOLDER, 'index.html'))
  open = (paths) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    if (paths.length > 0) emit({ type: 'open', paths })
  }
  open(waiting)
}

// So that PARTSCOPE_HOME moves everything that the app writes, and each home has its own one instance.
app.setPath('userData', windowFolder())
if (app.requestSingleInstanceLock(namedFiles())) {
  // Not awaited: Electron becomes ready only once this module has finished loading.
  start().catch((error: unknown) => {
    dialog.showErrorBox('Partscope could not start', error instanceof Error ? error.message : String(error))
    app.exit(1)
  })
} else app.exit(0)
