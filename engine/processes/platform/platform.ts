import { spawnSync } from 'node:child_process'
import type { Platform, RunTool } from './interface.ts'
import { linux, macOS } from './posix.ts'
import { windows } from './windows.ts'

const TOOL_MS = 3000

// The environment is cut down, because the tool itself must not bear the mark that it looks for.
const runTool: RunTool = (program, words) =>
  spawnSync(program, words, {
    encoding: 'latin1',
    maxBuffer: Infinity,
    env: { PATH: process.env.PATH },
    // A service that the tool starts can keep its pipe open. What it has printed by then is still given.
    timeout: TOOL_MS,
    windowsHide: true,
  }).stdout ?? ''

export function platformOf(name: NodeJS.Platform, run = runTool): Platform {
  return name === 'win32' ? windows(run) : name === 'darwin' ? macOS(run) : linux()
}

export const platform = platformOf(process.platform)
