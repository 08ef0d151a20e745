import { Menu, type MenuItemConstructorOptions } from 'electron'
import type { Command } from '../preload/bridge.ts'

export function createMenu(send: (command: Command) => void): Menu {
  const item = (label: string, accelerator: string, command: Command): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    click: () => send(command),
  })
  const isMac = process.platform === 'darwin'

  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Open Dataset…', 'CmdOrCtrl+O', 'openDataset'),
        item('Open Folder…', 'CmdOrCtrl+Alt+O', 'openFolder'),
        item('Generate Dataset…', 'CmdOrCtrl+N', 'generate'),
        item('Open Job…', 'CmdOrCtrl+Shift+O', 'openJob'),
        item('Open Spark Event Logs…', 'CmdOrCtrl+L', 'openLogs'),
        item('Open Rolling Event Logs…', 'CmdOrCtrl+Alt+L', 'openLogFolders'),
        item('Export…', 'CmdOrCtrl+E', 'export'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Job',
      submenu: [item('Run', 'CmdOrCtrl+Enter', 'run'), item('Cancel', 'CmdOrCtrl+.', 'cancel')],
    },
    {
      label: '&View',
      submenu: [
        item('History', 'CmdOrCtrl+Y', 'history'),
        item('Examples', 'CmdOrCtrl+G', 'examples'),
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
  ])
}
