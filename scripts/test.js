import { OLDER_SPARKS } from './setup/python.js'
import { archiveClasses } from './setup/quick-spark.js'
import { buildStale, installIfNeeded, step } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

installIfNeeded()
await buildStale()
// Saves each of the tests' hundreds of commands from checking that again.
process.env.PARTSCOPE_IS_BUILT = '1'
const args = process.argv.slice(2)
if (args.includes('--long')) process.env.PARTSCOPE_LONG_TESTS = '1'
const filters = args.filter((arg) => arg !== '--long')
if (filters.length === 0) await Promise.all([archiveClasses(), archiveClasses(OLDER_SPARKS[0])])
await step([toolScript('vitest'), 'run', ...filters])
// The whole of `test:all` runs the Spark tests again on each older Spark.
for (const version of args.includes('--long') && filters.length === 0 ? OLDER_SPARKS : []) {
  process.env.PARTSCOPE_TEST_SPARK = version
  await archiveClasses(version)
  await step([toolScript('vitest'), 'run', 'test/spark'])
}
