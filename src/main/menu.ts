import { Menu, type MenuItemConstructorOptions } from 'electron'
import type { HostEvent } from '../preload/bridge.ts'
import { entriesOf, type MENUS } from '../renderer/window/commands.ts'
import type { Preferences } from '../workbench/preferences.ts'

const SEPARATOR = { type: 'separator' } as const

export function createMenu(emit: (event: HostEvent) => void, recent: Preferences['recent'] = []): Menu {
  const items = (menu: keyof typeof MENUS): MenuItemConstructorOptions[] =>
    entriesOf(menu).flatMap(([command, { label, keys, startsGroup }]) => [
      ...(startsGroup ? [SEPARATOR] : []),
      {
        id: command,
        label,
        accelerator: `CmdOrCtrl+${keys}`,
        click: () => emit({ type: 'command', command }),
      },
    ])
  // In a label, & marks a shortcut.
  const files = recent.map(({ path }) => ({
    label: path.replaceAll('&', '&&'),
    click: () => emit({ type: 'open', paths: [path] }),
  }))
  const isMac = process.platform === 'darwin'

  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        ...items('File'),
        SEPARATOR,
        { id: 'recent', label: 'Open Recent', enabled: files.length > 0, submenu: files },
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { label: '&Job', submenu: items('Job') },
    {
      label: '&View',
      submenu: [
        ...items('View'),
        SEPARATOR,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: items('Help') },
  ])
}
