// node scripts/python-check.js ruff|mypy ARGS runs a pinned checker of the Python files.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { findPython, PYTHON_WANTED, pythonPackage } from './setup/python.js'
import { root } from './setup/root.js'
import { fail } from './setup/steps.js'

if (!findPython()) fail(`Checking the Python files needs ${PYTHON_WANTED}.`)
const [tool, ...args] = process.argv.slice(2)
const { python, folder } = pythonPackage(tool === 'mypy' ? tool : 'ruff')
const options = /** @type {const} */ ({
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, PYTHONPATH: folder },
})
const { status } =
  tool === 'mypy'
    ? spawnSync(python, ['-m', 'mypy', '--config-file', 'scripts/mypy.ini', ...args], options)
    : spawnSync(
        join(folder, 'bin', 'ruff'),
        [...args, '--no-cache', '--config', 'scripts/ruff.toml'],
        options,
      )
process.exitCode = status ?? 1
