import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** This code runs as out/main/index.js, which in an installed app is inside app.asar. */
const ROOT = resolve(import.meta.dirname, '..', '..')

/** Holds what other programs and threads must read, as real files. */
export const APP_FOLDER = ROOT.replace(/\.asar$/, '$&.unpacked')
export const PAGE_FOLDER = join(ROOT, 'out', 'renderer')
export const PRELOAD_SCRIPT = join(ROOT, 'out', 'preload', 'index.cjs')
export const ICON = join(APP_FOLDER, 'resources', 'icon', 'icon.png')

/** Left to itself, esbuild would look for its program inside the archive, where nothing can be started. */
export function unpackedEsbuild(): string | undefined {
  const program = process.platform === 'win32' ? 'esbuild.exe' : join('bin', 'esbuild')
  const path = join(APP_FOLDER, 'node_modules', '@esbuild', `${process.platform}-${process.arch}`, program)
  return APP_FOLDER !== ROOT && existsSync(path) ? path : undefined
}
