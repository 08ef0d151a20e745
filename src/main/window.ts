import { BrowserWindow, nativeTheme, type Rectangle, screen } from 'electron'
import type { Preferences } from '../workbench/preferences.ts'
import { ICON, PRELOAD_SCRIPT } from './folders.ts'
import { lockPage } from './lockdown.ts'

type Place = NonNullable<Preferences['window']>

const SETTLE_MS = 300

/** Where it was last, moved onto a screen that is still there. */
function boundsFor(last: Place | undefined): Partial<Rectangle> {
  const room = (last ? screen.getDisplayMatching(last) : screen.getPrimaryDisplay()).workArea
  const [width, height] = [
    Math.min(last?.width ?? 1440, room.width),
    Math.min(last?.height ?? 980, room.height),
  ]
  const within = (at: number, from: number, slack: number): number =>
    Math.max(from, Math.min(at, from + slack))
  return {
    width,
    height,
    ...(last && {
      x: within(last.x, room.x, room.width - width),
      y: within(last.y, room.y, room.height - height),
    }),
  }
}

export function createWindow(last: Place | undefined, onMoved: (place: Place) => unknown): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Partscope',
    icon: ICON,
    ...boundsFor(last),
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
  if (last?.isMaximized) window.maximize()
  const report = (): unknown =>
    window.isDestroyed() || onMoved({ ...window.getNormalBounds(), isMaximized: window.isMaximized() })
  let settling: NodeJS.Timeout | undefined
  const note = (): void => {
    clearTimeout(settling)
    settling = setTimeout(report, SETTLE_MS)
  }
  window.on('resize', note).on('move', note)
  // Unsaved text is kept outside the page, so a new page carries on from it.
  window.webContents.on(
    'render-process-gone',
    (_event, { reason }) => reason !== 'clean-exit' && window.reload(),
  )
  return window
}
