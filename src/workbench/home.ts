import { accessSync, constants, mkdirSync, mkdtempSync } from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

/** Where the history and the cache live. The app and the command line share it. */
export function homeFolder(env = process.env, platform = process.platform): string {
  if (env.PARTSCOPE_HOME) return resolve(env.PARTSCOPE_HOME)
  // Local, not Roaming: the cache can be large, and SQLite must not be synchronised file by file.
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Partscope')
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Partscope')
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'partscope')
}

/** For Electron's own files. It takes a folder that it cannot write to for a second instance, and quits. */
export function windowFolder(home = homeFolder()): string {
  const folder = join(home, 'window')
  try {
    mkdirSync(folder, { recursive: true })
    accessSync(folder, constants.W_OK)
    return folder
  } catch {
    return mkdtempSync(join(tmpdir(), 'partscope-window-'))
  }
}
