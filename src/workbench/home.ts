import { accessSync, constants, mkdirSync, mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { platformOf } from '../../engine/processes/platform/platform.ts'

/** Where the history and the cache live. The app and the command line share it. */
export function homeFolder(env = process.env, platform = process.platform): string {
  if (env.PARTSCOPE_HOME) return resolve(env.PARTSCOPE_HOME)
  return platformOf(platform).dataFolder(env)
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
