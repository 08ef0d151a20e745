import { app, dialog, Menu, session } from 'electron'
import { join } from 'node:path'
import { EVENT_CHANNEL, type HostEvent } from '../preload/bridge.ts'
import { homeFolder } from '../workbench/home.ts'
import { createWorkbench } from '../workbench/workbench.ts'
import { createDialogs } from './dialogs.ts'
import { APP_FOLDER, PAGE_FOLDER } from './folders.ts'
import { openGateway } from './gateway.ts'
import { lockSession } from './lockdown.ts'
import { createMenu } from './menu.ts'
import { killUtilities, spawnUtility } from './utility-child.ts'
import { createWindow } from './window.ts'

async function start(): Promise<void> {
  // So that PARTSCOPE_HOME moves everything that the app writes.
  app.setPath('userData', join(homeFolder(), 'window'))
  await app.whenReady()
  lockSession(session.defaultSession)

  const window = createWindow()
  const emit = (event: HostEvent): void => {
    if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event)
  }
  const runtime = { appFolder: APP_FOLDER, homeFolder: homeFolder(), spawn: spawnUtility }
  const workbench = createWorkbench(runtime, emit)
  app.on('will-quit', () => {
    workbench.close()
    killUtilities()
  })

  openGateway(window.webContents, { ...workbench, ...createDialogs(window) })
  Menu.setApplicationMenu(createMenu((command) => emit({ type: 'command', command })))
  await window.loadFile(join(PAGE_FOLDER, 'index.html'))
}

app.on('window-all-closed', () => app.quit())

// Not awaited: Electron becomes ready only once this module has finished loading.
start().catch((error: unknown) => {
  dialog.showErrorBox('Partscope could not start', error instanceof Error ? error.message : String(error))
  app.exit(1)
})
