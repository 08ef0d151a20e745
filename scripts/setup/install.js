import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './root.js'

/** @type {(path: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (path) => JSON.parse(readFileSync(path, 'utf8')).packages

/**
 * Compares the lockfile with npm's own record of what it installed, which it writes last.
 * @param {string} folder
 * @returns {boolean}
 */
export function isInstalled(folder) {
  const record = join(folder, 'node_modules', '.package-lock.json')
  if (!existsSync(record)) return false
  const installed = packagesIn(record)
  return Object.entries(packagesIn(join(folder, 'package-lock.json'))).every(([path, wanted]) => {
    if (path === '') return true
    // Optional packages for other platforms are never installed.
    return installed[path] ? installed[path].version === wanted.version : wanted.optional
  })
}

/** @returns {boolean} whether it worked */
export function install() {
  // `npm ci` empties node_modules, and Windows cannot delete the Node that is running this script.
  const holdsNodeModules = process.platform === 'win32' && process.execPath.startsWith(root)
  // A shell with NODE_ENV=production would otherwise leave out the build tools.
  const args = [
    ...(holdsNodeModules ? ['install', '--no-save'] : ['ci']),
    '--include=dev',
    '--loglevel=error',
  ]
  const { npm_execpath: npm, npm_node_execpath: node = process.execPath } = process.env
  /** @type {import('node:child_process').SpawnSyncOptions} */
  const options = { cwd: root, stdio: ['ignore', 2, 2] }
  const { status } = npm?.endsWith('npm-cli.js')
    ? spawnSync(node, [npm, ...args], options)
    : spawnSync(`npm ${args.join(' ')}`, { ...options, shell: true })
  return status === 0
}
