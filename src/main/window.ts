import { BrowserWindow, nativeTheme, screen } from 'electron'
import { PRELOAD_SCRIPT } from './folders.ts'
import { lockPage } from './lockdown.ts'

export function createWindow(): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    title: 'Partscope',
    width: Math.min(1440, room.width),
    height: Math.min(980, room.height),
    minWidth: 900,
    minHeight: 600,
    // The page's own background, so that the window does not flash while it loads.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  lockPage(window.webContents)
  return window
}
