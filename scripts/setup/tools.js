import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './root.js'

/**
 * The script behind an installed package's command. Run with Node, it needs no shell on Windows.
 * @param {string} packageName
 * @param {string} [command]
 * @returns {string}
 */
export function toolScript(packageName, command = packageName) {
  const folder = join(root, 'node_modules', packageName)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return join(folder, typeof bin === 'string' ? bin : bin[command])
}
