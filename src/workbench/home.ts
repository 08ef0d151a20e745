import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

/** Where the history and the cache live. The app and the command line share it. */
export function homeFolder(env = process.env, platform = process.platform): string {
  if (env.PARTSCOPE_HOME) return resolve(env.PARTSCOPE_HOME)
  // Local, not Roaming: the cache can be large, and SQLite must not be synchronised file by file.
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Partscope')
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Partscope')
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'partscope')
}
