import { _electron, type ElectronApplication } from 'playwright-core'
import { installedElectron } from '../../scripts/setup/electron.js'
import { root } from '../../scripts/setup/root.js'

/** The built app in real Electron. */
export function startApp(home: string, env: NodeJS.ProcessEnv = {}): Promise<ElectronApplication> {
  return _electron.launch({
    // Left to itself Playwright imports the `electron` package, which downloads a missing binary.
    executablePath: installedElectron(),
    // Chromium's sandbox refuses to start as root, as in a container.
    args: [root, '--disable-gpu', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    // With a TERM, the app takes it that a shell started it, and asks no other shell for its variables.
    env: { ...process.env, TERM: 'dumb', ...env, PARTSCOPE_HOME: home } as Record<string, string>,
  })
}
