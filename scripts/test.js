import { buildStale, installIfNeeded, step } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

installIfNeeded()
await buildStale()
// Saves each of the tests' hundreds of commands from checking that again.
process.env.PARTSCOPE_IS_BUILT = '1'
const args = process.argv.slice(2)
if (args.includes('--long')) process.env.PARTSCOPE_LONG_TESTS = '1'
await step([toolScript('vitest'), 'run', ...args.filter((arg) => arg !== '--long')])
