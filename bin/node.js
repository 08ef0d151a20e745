// Runs on whatever Node the user has, so it keeps to old syntax and loads nothing native.
import { spawn } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { dirname, join } from 'node:path'

/** better-sqlite3 needs Node-API 10 (Node 22.14), and on anything older it crashes instead of saying so. */
export const nodeIsNewEnough = Number(process.versions.napi) >= 10

export const NODE_TOO_OLD =
  `Partscope needs Node 22.14 or later, but this is Node ${process.versions.node} and the "node" package is not installed. ` +
  'Install a newer Node, or run "npm ci" in Partscope\'s folder without --omit=optional or --ignore-scripts.'

/**
 * The binary of the `node` package, if it is installed and new enough.
 * @returns {string | undefined}
 */
export function packagedNode() {
  try {
    const manifest = createRequire(import.meta.url).resolve('node/package.json')
    const { version, bin } = JSON.parse(readFileSync(manifest, 'utf8'))
    const binary = join(dirname(manifest), bin.node)
    return parseInt(version) >= 24 && existsSync(binary) ? binary : undefined
  } catch {
    return undefined
  }
}

/**
 * Runs a program in this process's place: it gets the terminal and the signals.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} its exit code, as a shell would give it
 */
export function handOver(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options })
  /** @type {NodeJS.Signals[]} */
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']
  /** @type {(signal: NodeJS.Signals) => void} */
  const forward = (signal) => {
    // On Windows the console sends Ctrl-C to the child too, and `kill` would end it before it cleaned up.
    if (process.platform !== 'win32') child.kill(signal)
  }
  for (const signal of signals) process.on(signal, forward)
  return new Promise((resolve) => {
    /** @type {(code: number) => void} */
    const finish = (code) => {
      for (const signal of signals) process.off(signal, forward)
      resolve(code)
    }
    child.on('error', (error) => {
      console.error(`Cannot start ${program}: ${error.message}`)
      finish(1)
    })
    child.on('exit', (code, signal) => finish(signal ? 128 + constants.signals[signal] : Number(code)))
  })
}
