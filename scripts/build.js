// node scripts/build.js [--stale] [engine] [cli] [app] [report] [types]
import { buildTarget, isStale, targets } from './setup/targets.js'

const args = process.argv.slice(2)
const onlyStale = args.includes('--stale')
const named = args.filter((arg) => arg !== '--stale')

const unknown = named.find((name) => !Object.hasOwn(targets, name))
if (unknown) {
  console.error(`There is no target "${unknown}". Choose from ${Object.keys(targets).join(', ')}.`)
  process.exit(2)
}

for (const name of named.length > 0 ? named : Object.keys(targets)) {
  if (onlyStale && !isStale(name)) continue
  console.error(`Building ${name}…`)
  try {
    await buildTarget(name)
  } catch (error) {
    console.error(error instanceof Error ? error.message : error)
    process.exit(1)
  }
}
