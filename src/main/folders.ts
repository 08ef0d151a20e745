import { join, resolve } from 'node:path'

/** This code runs as out/main/index.js. */
export const APP_FOLDER = resolve(import.meta.dirname, '..', '..')
export const PAGE_FOLDER = join(APP_FOLDER, 'out', 'renderer')
export const PRELOAD_SCRIPT = join(APP_FOLDER, 'out', 'preload', 'index.cjs')
