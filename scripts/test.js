import { buildStale, installIfNeeded, step } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

installIfNeeded()
await buildStale()
await step([toolScript('vitest'), 'run', ...process.argv.slice(2)])
