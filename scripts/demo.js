import { buildStale, installIfNeeded, step } from './setup/steps.js'

installIfNeeded()
await buildStale('engine', 'cli', 'report')
await step([
  'bin/partscope.js',
  'compare',
  'example:enrich-orders',
  '--report',
  'partscope-report.html',
  ...process.argv.slice(2),
])
