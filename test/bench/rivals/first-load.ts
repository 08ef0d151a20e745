// Prints the milliseconds that Partscope's built code takes to decode a file into an empty cache, in a cold process.
import { join } from 'node:path'
import { forkRuntime } from '../../../engine/processes/fork-runtime.ts'
import { Sidecar } from '../../../engine/backends/threads/sidecar/sidecar.ts'
import { loadFile } from '../../../engine/backends/threads/sidecar/tasks.ts'
import { root } from '../../../scripts/setup/root.js'

const [path, folder] = process.argv.slice(2)
const runtime = forkRuntime(root, join(folder, 'home'))
const driver = new Sidecar(runtime, {})
// Any answer shows that the process has started, which is left out as DuckDB's start is.
await driver.call('afterAll', [], { doing: 'Starting' })
const start = performance.now()
await loadFile(driver, { path }, runtime)
console.log(performance.now() - start)
await driver.close()
