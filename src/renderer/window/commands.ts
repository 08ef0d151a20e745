// The menus, for both the native menu bar and the one that a browser gets.

interface Entry {
  label: string
  /** Pressed with Ctrl, or on macOS with ⌘. */
  keys: string
  /** A browser keeps these keys for itself. */
  appOnlyKeys?: true
  startsGroup?: true
}

export const MENUS = {
  File: {
    newJob: { label: 'New Job…', keys: 'N', appOnlyKeys: true },
    openJob: { label: 'Open Job…', keys: 'Shift+O' },
    saveJob: { label: 'Save Job', keys: 'S' },
    saveJobAs: { label: 'Save Job As…', keys: 'Shift+S' },
    openDataset: { label: 'Open Dataset…', keys: 'O', startsGroup: true },
    openFolder: { label: 'Open Folder…', keys: 'Alt+O' },
    generate: { label: 'Generate Dataset…', keys: 'Shift+N', appOnlyKeys: true },
    openLogs: { label: 'Open Recordings or Event Logs…', keys: 'L', appOnlyKeys: true, startsGroup: true },
    openLogFolders: { label: 'Open Rolling Event Logs…', keys: 'Alt+L' },
    openExport: { label: 'Open Exported Comparison…', keys: 'Shift+E' },
    export: { label: 'Export…', keys: 'E', startsGroup: true },
    saveWheel: { label: 'Save the Python Package for Notebooks…', keys: 'Alt+W' },
  },
  Job: {
    run: { label: 'Run', keys: 'Enter' },
    cancel: { label: 'Cancel', keys: '.' },
  },
  View: {
    comparison: { label: 'Comparison', keys: '1', appOnlyKeys: true },
    data: { label: 'Data', keys: '2', appOnlyKeys: true },
    job: { label: 'Job', keys: '3', appOnlyKeys: true },
    history: { label: 'History', keys: '4', appOnlyKeys: true },
    examples: { label: 'Examples', keys: '5', appOnlyKeys: true },
  },
  Help: {
    manual: { label: 'Manual', keys: 'Shift+H', appOnlyKeys: true },
    about: { label: 'About Partscope', keys: 'Alt+A', appOnlyKeys: true },
  },
} satisfies Record<string, Record<string, Entry>>

type Menus = typeof MENUS
export type Command = { [Menu in keyof Menus]: keyof Menus[Menu] }[keyof Menus]

export function entriesOf(menu: keyof Menus): [Command, Entry][] {
  return Object.entries(MENUS[menu]) as [Command, Entry][]
}
