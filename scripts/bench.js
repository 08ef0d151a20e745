import { join } from 'node:path'
import { root } from './setup/root.js'
import { buildStale, installIfNeeded, step } from './setup/steps.js'

installIfNeeded()
await buildStale('engine', 'cli')
await step([join(root, 'test', 'bench', 'main.ts'), ...process.argv.slice(2)])
