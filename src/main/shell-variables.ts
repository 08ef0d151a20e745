import { setTimeout as sleep } from 'node:timers/promises'
import { shellEnv } from 'shell-env'
import { platform } from '../../engine/processes/platform/platform.ts'

const PATIENCE_MS = 4000

/** An app that a Dock or a launcher started lacks what the user's shell sets: PATH, JAVA_HOME, SPARK_HOME and so on. */
export async function takeShellVariables(env = process.env, patienceMs = PATIENCE_MS): Promise<void> {
  if (!platform.hasLoginShell || env.TERM) return
  const asked = shellEnv(env.SHELL ?? '/bin/sh').catch(() => undefined)
  const theirs = await Promise.race([asked, sleep(patienceMs, undefined, { ref: false })])
  for (const [name, value] of Object.entries(theirs ?? {}))
    if (name === 'PATH' || !(name in env)) env[name] = value
}
