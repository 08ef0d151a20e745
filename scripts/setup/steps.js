// The steps that the npm scripts are made of. They start on the machine's own Node, with nothing installed.
import { delimiter, dirname } from 'node:path'
import { handOver, NODE_TOO_OLD, nodeIsNewEnough, packagedNode } from '../../bin/node.js'
import { install, isInstalled } from './install.js'
import { root } from './root.js'

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message)
  process.exit(1)
}

/** @returns {void} */
export function installIfNeeded() {
  if (isInstalled(root)) return
  console.error('Installing packages…')
  if (!install()) fail('The packages could not be installed; npm gives its reason above.')
}

/**
 * Runs a script in the checkout on the project's own Node.
 * @param {string[]} args
 * @returns {Promise<number>} its exit code
 */
export function runNode(args) {
  const node = packagedNode() ?? (nodeIsNewEnough ? process.execPath : fail(NODE_TOO_OLD))
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH'
  const env = { ...process.env, [pathName]: dirname(node) + delimiter + process.env[pathName] }
  return handOver(node, args, { cwd: root, env })
}

/**
 * Like `runNode`, but a failure ends this process too.
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export async function step(args) {
  const code = await runNode(args)
  if (code !== 0) process.exit(code)
}

/**
 * @param {string[]} targets all of them when empty
 * @returns {Promise<void>}
 */
export function buildStale(...targets) {
  return step(['scripts/build.js', '--stale', ...targets])
}
