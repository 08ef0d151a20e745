// node scripts/check.js lint | typecheck | format
import { fail, installIfNeeded, runNode } from './setup/steps.js'
import { toolScript } from './setup/tools.js'

/** @type {Record<string, () => string[][]>} */
const checks = {
  lint: () => [
    [toolScript('eslint'), '--max-warnings', '0', '.'],
    [toolScript('prettier'), '--check', '.'],
    [toolScript('dependency-cruiser', 'depcruise'), 'engine', 'src'],
    ['scripts/python-check.js', 'ruff', 'check'],
    ['scripts/python-check.js', 'ruff', 'format', '--check'],
    ['scripts/java-check.js'],
  ],
  typecheck: () => [
    [toolScript('vue-tsc'), '--project', 'tsconfig.json'],
    ['scripts/python-check.js', 'mypy', 'engine/probes/python', 'resources/examples'],
  ],
  format: () => [
    [toolScript('prettier'), '--write', '--log-level', 'warn', '.'],
    ['scripts/python-check.js', 'ruff', 'format'],
  ],
}

const commands = checks[process.argv[2]] ?? fail(`Choose one of ${Object.keys(checks).join(', ')}.`)
installIfNeeded()
// All of them run, so that one go shows everything there is to mend.
for (const command of commands()) {
  const code = await runNode(command)
  if (code > 128) process.exit(code)
  if (code !== 0) process.exitCode = 1
}
