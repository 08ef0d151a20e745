import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { comparisonSchema, type Comparison } from '../../engine/model/comparison.ts'
import { root } from '../../scripts/setup/root.js'
import { scratch, type Scratch } from './scratch.ts'

export const BIN = join(root, 'bin', 'partscope.js')

export interface Outcome {
  code: number | null
  stdout: string
  stderr: string
}

export interface Cli extends Scratch {
  /** PARTSCOPE_HOME. It does not exist until something is put in it. */
  home: string
  start(...args: string[]): { child: ChildProcessWithoutNullStreams; done: Promise<Outcome> }
  run(...args: string[]): Promise<Outcome>
  /** `compare … --json`. Throws, with what was on standard error, if it printed no comparison. */
  compare(...args: string[]): Promise<Outcome & { comparison: Comparison }>
}

/** The real `partscope`, run in a scratch folder with a home of its own. `node` is the Node to start it on. */
export function cli({
  node = process.execPath,
  env = {},
}: { node?: string; env?: NodeJS.ProcessEnv } = {}): Cli {
  const files = scratch()
  const home = files.path('my home')

  const start: Cli['start'] = (...args) => {
    const child = spawn(node, [BIN, ...args], {
      cwd: files.folder,
      env: { ...process.env, PARTSCOPE_HOME: home, ...env },
    })
    onTestFinished(() => void child.kill())
    let stdout = ''
    let stderr = ''
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text))
    const done = new Promise<Outcome>((resolve, reject) => {
      child.on('error', reject)
      child.on('close', (code) => resolve({ code, stdout, stderr }))
    })
    return { child, done }
  }

  return {
    ...files,
    home,
    start,
    run: (...args) => start(...args).done,
    async compare(...args) {
      const outcome = await start('compare', ...args, '--json').done
      if (!outcome.stdout) throw new Error(`partscope exited with ${outcome.code}: ${outcome.stderr}`)
      return { ...outcome, comparison: comparisonSchema.parse(JSON.parse(outcome.stdout)) }
    },
  }
}

export function parseJsonLines(text: string): unknown[] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))
}
