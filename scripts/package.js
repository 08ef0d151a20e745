// npm run package [-- FLAGS] builds this system's installers into dist/. The flags are electron-builder's.
import { buildStale, installIfNeeded, step } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

installIfNeeded()
await buildStale('engine', 'app', 'report')
// A workflow gives an empty value for a secret that is not set, which would be read as a certificate's path.
for (const [name, value] of Object.entries(process.env))
  if (/^(WIN_)?CSC_|^APPLE_/.test(name) && !value) delete process.env[name]
await step([
  toolScript('electron-builder'),
  '--config',
  'electron-builder.config.js',
  '--publish',
  'never',
  ...process.argv.slice(2),
])
