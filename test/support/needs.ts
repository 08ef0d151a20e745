import { existsSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import type { TestContext } from 'vitest'
import { hasDisplay, installedElectron } from '../../scripts/setup/electron.js'
import { findPython, PYTHON_WANTED } from '../../scripts/setup/python.js'
import { root } from '../../scripts/setup/root.js'

/** A path in the folder of sample data and tools that lies beside the checkout. */
export function sharedPath(...parts: string[]): string {
  return join(root, '..', 'shared', ...parts)
}

function onPath(program: string): string[] {
  const file = process.platform === 'win32' ? `${program}.exe` : program
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, file))
}

export const POSTGRES_JDBC = process.env.POSTGRES_JDBC ?? '/usr/share/java/postgresql.jar'

/** A server's program. Debian keeps PostgreSQL's off the PATH. */
export function serverProgram(name: string): string | undefined {
  const debian = '/usr/lib/postgresql'
  const versions = existsSync(debian) ? readdirSync(debian) : []
  return [...onPath(name), ...versions.map((version) => join(debian, version, 'bin', name))].find((path) =>
    existsSync(path),
  )
}

export function chromiumPath(): string | undefined {
  return [
    process.env.CHROMIUM_PATH ?? '',
    ...['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ].find((path) => existsSync(path))
}

/** The app that is installed in the folder INSTALLED_APP, or else what `npm run package` left in dist/, and its program's path inside that. */
export function packagedApp(): { folder: string; program: string } | undefined {
  const mac = 'Partscope.app/Contents/MacOS/Partscope'
  return Object.entries({
    'linux-unpacked': 'partscope-desktop',
    'win-unpacked': 'Partscope.exe',
    'mac-arm64': mac,
    mac,
  })
    .map(([name, program]) => ({ folder: process.env.INSTALLED_APP ?? join(root, 'dist', name), program }))
    .find(({ folder, program }) => existsSync(join(folder, program)))
}

const requirements = {
  shared: { isMet: () => existsSync(sharedPath('data')), what: 'the sample data in ../shared/data' },
  display: { isMet: hasDisplay, what: 'a display (try xvfb-run -a npm test)' },
  electron: { isMet: () => !!installedElectron(), what: "Electron's binary (npx install-electron)" },
  chromium: { isMet: () => !!chromiumPath(), what: 'Chromium or Chrome (on PATH, or at CHROMIUM_PATH)' },
  packagedApp: { isMet: () => !!packagedApp(), what: 'the packaged app (npm run package -- --dir)' },
  java: { isMet: () => onPath('java').some((path) => existsSync(path)), what: 'Java on PATH' },
  jdbc: {
    isMet: () => existsSync(POSTGRES_JDBC),
    what: `PostgreSQL's JDBC driver at ${POSTGRES_JDBC} (or at POSTGRES_JDBC)`,
  },
  postgres: { isMet: () => !!serverProgram('initdb'), what: "PostgreSQL's server (initdb and postgres)" },
  redis: { isMet: () => !!serverProgram('redis-server'), what: 'redis-server on PATH' },
  posix: {
    isMet: () => process.platform !== 'win32',
    what: 'a POSIX system, for its signals, shell and file modes',
  },
  wine: {
    isMet: () => ['wine', 'micromamba'].every((name) => onPath(name).some((path) => existsSync(path))),
    what: 'wine and micromamba on PATH',
  },
  python: { isMet: () => !!findPython(), what: PYTHON_WANTED },
}

export type Need = keyof typeof requirements

/** Skips the test, with the reason, unless the machine has all of these. With PARTSCOPE_NO_SKIPS it fails. */
export function needs(context: Pick<TestContext, 'skip'>, ...wanted: Need[]): void {
  const missing = wanted.map((need) => requirements[need]).filter(({ isMet }) => !isMet())
  if (missing.length === 0) return
  const reason = `Needs ${missing.map(({ what }) => what).join(' and ')}.`
  if (process.env.PARTSCOPE_NO_SKIPS) throw new Error(reason)
  context.skip(reason)
}
