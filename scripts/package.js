// npm run package [-- FLAGS] builds this system's installers into dist/. The flags are electron-builder's.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './setup/root.js'
import { buildStale, installIfNeeded, step } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

installIfNeeded()
await buildStale('engine', 'cli', 'app', 'report')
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

const dist = join(root, 'dist')
const sums = readdirSync(dist)
  .filter((name) => /^Partscope-.*\.(deb|AppImage|tar\.gz|dmg|exe)$/.test(name))
  .map(
    (name) =>
      `${createHash('sha256')
        .update(readFileSync(join(dist, name)))
        .digest('hex')}  ${name}\n`,
  )
writeFileSync(join(dist, 'SHA256SUMS'), sums.join(''))
