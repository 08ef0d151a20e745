// node scripts/ruff.js ARGS runs the pinned Python linter and formatter.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { findPython, PYTHON_WANTED, pythonPackage } from './setup/python.js'
import { root } from './setup/root.js'
import { fail } from './setup/steps.js'

if (!findPython()) fail(`Checking the Python files needs ${PYTHON_WANTED}.`)
const ruff = join(pythonPackage('ruff').folder, 'bin', 'ruff')
const args = [...process.argv.slice(2), '--no-cache', '--config', 'scripts/ruff.toml']
process.exitCode = spawnSync(ruff, args, { cwd: root, stdio: 'inherit' }).status ?? 1
