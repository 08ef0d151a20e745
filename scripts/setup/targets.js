import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from './root.js'
import { toolScript } from './tools.js'

/**
 * @typedef {object} Target
 * @property {string[]} sources files and folders whose change makes it stale
 * @property {string} output
 * @property {() => Promise<void> | void} build
 */

/** @type {Record<string, Target>} */
export const targets = {
  engine: {
    sources: ['engine'],
    output: 'out/engine/executor.js',
    build: () =>
      bundle(
        {
          executor: 'engine/backends/threads/executor.ts',
          sidecar: 'engine/backends/threads/sidecar/entry.ts',
          'range-worker': 'engine/datasets/csv/range-worker.ts',
        },
        'out/engine',
        { worker: 'engine/backends/threads/worker.ts' },
      ),
  },
  cli: {
    sources: ['engine', 'resources', 'src/cli', 'src/workbench'],
    output: 'out/cli/main.js',
    build: () => bundle({ main: 'src/cli/main.ts' }, 'out/cli'),
  },
  app: {
    sources: ['docs', 'engine', 'resources', 'src', 'electron.vite.config.ts'],
    output: 'out/main/index.js',
    build: () => runTool('electron-vite', ['build', '--logLevel', 'warn']),
  },
  report: {
    sources: ['engine/model', 'engine/analysis', 'src/renderer', 'report.vite.config.ts'],
    output: 'out/report',
    build: () => runTool('vite', ['build', '-c', 'report.vite.config.ts', '--logLevel', 'warn']),
  },
  types: {
    sources: ['engine/api.ts', 'engine/backends/threads/rdd', 'tsconfig.types.json'],
    output: 'out/types/api.d.ts',
    build: () => runTool('typescript', ['--project', 'tsconfig.types.json'], 'tsc'),
  },
}

/** @type {typeof import('./bundle.js').bundle} */
async function bundle(entryPoints, folder, threads) {
  // Loaded late: asking what is stale must be quick, and must work before anything is installed.
  return (await import('./bundle.js')).bundle(entryPoints, folder, threads)
}

/** @type {(tool: string, args: string[], command?: string) => void} */
function runTool(tool, args, command) {
  const { status } = spawnSync(process.execPath, [toolScript(tool, command), ...args], {
    cwd: root,
    // Standard output may belong to a command whose results are being piped.
    stdio: ['ignore', 2, 2],
    env: { ...process.env, NODE_ENV: 'production' },
  })
  if (status !== 0) throw new Error(`${tool} could not build; its reason is above.`)
}

/** @type {(path: string) => string[]} */
function filesUnder(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false })
  if (!stats) return []
  return stats.isDirectory() ? filesIn(path) : [path]
}

/** @type {(folder: string) => string[]} */
function filesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
    )
}

/** @type {(name: string) => string[]} */
const sourcesOf = (name) =>
  [...targets[name].sources, 'package.json', 'package-lock.json', 'scripts/setup'].flatMap(filesUnder)

/**
 * Of contents, not times, so that a built checkout stays built when it is copied.
 * @type {(name: string) => string}
 */
function stampOf(name) {
  const hash = createHash('sha1')
  for (const path of sourcesOf(name)) hash.update(path).update(readFileSync(join(root, path)))
  return hash.digest('hex')
}

/**
 * Every command asks whether it is stale, and files that have not been touched since the build need not be read.
 * @type {(name: string) => string}
 */
function timesOf(name) {
  const times = sourcesOf(name).map((path) => `${path} ${statSync(`${root}/${path}`).ctimeMs}`)
  return createHash('sha1').update(times.join()).digest('hex')
}

/** @type {(name: string) => string} */
const stampFile = (name) => join(root, 'out', '.stamps', name)

/** @type {(name: string) => boolean} */
export function isStale(name) {
  if (!existsSync(join(root, targets[name].output)) || !existsSync(stampFile(name))) return true
  const [times, contents] = readFileSync(stampFile(name), 'utf8').split(' ')
  return times !== timesOf(name) && contents !== stampOf(name)
}

/** @type {(name: string) => Promise<void>} */
export async function buildTarget(name) {
  // Taken first, so that an edit made during the build leaves the target stale.
  const stamp = `${timesOf(name)} ${stampOf(name)}`
  rmSync(stampFile(name), { force: true })
  await targets[name].build()
  mkdirSync(dirname(stampFile(name)), { recursive: true })
  writeFileSync(stampFile(name), stamp)
}
