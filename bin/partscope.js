#!/usr/bin/env node
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { handOver, NODE_TOO_OLD, nodeIsNewEnough, packagedNode } from './node.js'

const args = process.argv.slice(2)

/** @type {(path: string) => URL} */
const inApp = (path) => new URL(`../${path}`, import.meta.url)

/** @returns {Promise<number>} */
async function runOnPackagedNode() {
  const node = packagedNode()
  if (!node) {
    console.error(NODE_TOO_OLD)
    return 2
  }
  return handOver(node, [fileURLToPath(import.meta.url), ...args], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  })
}

/** SIGKILL cannot be forwarded, but it closes the channel to the process that handed over. */
function endWithParent() {
  if (!process.channel) return
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'))
  process.channel.unref()
}

/**
 * An installed package is already built. A checkout may have changed since its last build.
 * @returns {Promise<boolean>} whether there is a build to run
 */
async function buildCheckout() {
  if (process.env.PARTSCOPE_IS_BUILT || !existsSync(inApp('src/cli'))) return true
  if (!existsSync(inApp('node_modules'))) {
    console.error(`Partscope is not installed yet. Run "npm ci" in ${fileURLToPath(inApp(''))}`)
    return false
  }
  const { buildTarget, isStale } = await import('../scripts/setup/targets.js')
  // The pages take seconds to build, so only a command that needs them waits for it.
  const pages =
    args[0] === 'serve' ? ['app', 'report'] : args.some((arg) => /\.html$/i.test(arg)) ? ['report'] : []
  try {
    for (const name of ['engine', 'cli', ...pages].filter(isStale)) {
      if (process.stderr.isTTY) console.error(`Building ${name}…`)
      await buildTarget(name)
    }
    return true
  } catch (error) {
    console.error(`Partscope could not be built: ${error instanceof Error ? error.message : error}`)
    return false
  }
}

if (!nodeIsNewEnough) {
  process.exitCode = await runOnPackagedNode()
} else {
  endWithParent()
  if (await buildCheckout()) await import(inApp('out/cli/main.js').href)
  else process.exitCode = 2
}
