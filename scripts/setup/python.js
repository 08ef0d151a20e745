// Python packages for the checks, kept in .cache so that the machine's own Python stays as it is.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './root.js'

const VERSIONS = {
  pyspark: '4.3.0',
  pandas: '2.3.3',
  pyarrow: '26.0.1',
  ruff: '0.17.5',
  mypy: '2.5.0',
  clients: '1',
  notebook: '1',
  tables: '1',
}

/** Names in `VERSIONS` that stand for several packages. Raise the name's version when its list changes. */
const BUNDLES = {
  tables: ['deltalake==1.7.0', 'pyiceberg[sql-sqlite]==0.12.0', 'fastavro==1.15.0'],
  notebook: ['ipykernel==7.1.0', 'jupyter-client==8.6.3'],
  clients: [
    'psycopg2-binary==2.9.13',
    'psycopg[binary]==3.3.11',
    'redis==8.2.1',
    'requests==2.34.2',
    'sqlalchemy==2.1.10',
    'scikit-learn==1.9.1',
    'grpcio==1.86.1',
    'grpcio-status==1.86.1',
    'zstandard==0.25.0',
    'confluent-kafka==2.16.2',
  ],
}

/** The newest is the one in `VERSIONS`. Clusters mostly run the first. */
export const OLDER_SPARKS = ['3.5.10', '4.0.5']

export const PYTHON_WANTED = 'Python 3.11 or later, with pip, on PATH'

/** @returns {string | undefined} the path of a Python that will do */
export function findPython() {
  const probe = 'import pip, sys; assert sys.version_info >= (3, 11); print(sys.executable)'
  for (const command of ['python3', 'python']) {
    const { status, stdout } = spawnSync(command, ['-c', probe], { encoding: 'utf8' })
    if (status === 0) return stdout.trim()
  }
  return undefined
}

/**
 * Installs the pinned version, unless it is there already.
 * @param {keyof typeof VERSIONS} name
 * @param {string} [version]
 * @returns {{ python: string, folder: string }} `folder` is for PYTHONPATH, and has the commands in `bin`
 */
export function pythonPackage(name, version = VERSIONS[name]) {
  const python = findPython()
  if (!python) throw new Error(`${name} needs ${PYTHON_WANTED}.`)
  const folder = join(root, '.cache', `${name}-${version}`)
  if (existsSync(folder)) return { python, folder }
  mkdirSync(join(root, '.cache'), { recursive: true })
  // Renamed only when whole, so neither an interrupted install nor two at once can leave half of one.
  const unfinished = mkdtempSync(`${folder}.installing-`)
  try {
    const pip = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '--target', unfinished]
    const wanted = BUNDLES[/** @type {keyof typeof BUNDLES} */ (name)] ?? [`${name}==${version}`]
    const { status, stderr } = spawnSync(python, [...pip, ...wanted], { encoding: 'utf8' })
    if (status !== 0) throw new Error(`pip could not install ${name}:\n${stderr}`)
    renameSync(unfinished, folder)
  } catch (error) {
    if (!existsSync(folder)) throw error
  } finally {
    rmSync(unfinished, { recursive: true, force: true })
  }
  return { python, folder }
}
