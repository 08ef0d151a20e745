import { spawnSync } from 'node:child_process'
import { cpSync } from 'node:fs'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeEach, expect, test } from 'vitest'
import { BIN, cli, type Cli } from '../../support/cli.ts'
import { scratch } from '../../support/scratch.ts'
import { needs } from '../../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

const PATIENTLY = { timeout: 60_000 }

/** Makes the first Node started report Node 20's Node-API, so the hand-over is tested on any machine. */
function asOldNode(): NodeJS.ProcessEnv {
  const preload = scratch().write(
    'old-node.mjs',
    `Object.defineProperty(process.versions, 'napi', { value: '9' })
     delete process.env.NODE_OPTIONS`,
  )
  return { NODE_OPTIONS: `--import=${pathToFileURL(preload)}` }
}

function isRunning(pid: number): boolean {
  // A zombie, which `kill(pid, 0)` would still find, has ended.
  return /^[^Z\s]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim(),
  )
}

async function startEndlessJob(
  partscope: Cli,
  ...args: string[]
): Promise<ReturnType<Cli['start']> & { enginePid: number }> {
  partscope.write(
    'endless.js',
    'export const data = [1]; export function transform() { console.log(`pid ${process.pid}`); for (;;); }',
  )
  const started = partscope.start(...args)
  let printed = ''
  started.child.stderr.on('data', (text) => (printed += text))
  await expect.poll(() => printed, PATIENTLY).toMatch(/pid \d+\n/)
  const enginePid = Number(/pid (\d+)/.exec(printed)?.[1])
  expect(isRunning(enginePid)).toBe(true)
  return { ...started, enginePid }
}

test.for([
  { signal: 'SIGINT', code: 130, node: 'a current' },
  { signal: 'SIGTERM', code: 143, node: 'an old' },
] as const)(
  '$signal on $node Node cancels, prints what there is and leaves no child',
  async ({ signal, code, node }) => {
    const partscope = cli({ env: node === 'an old' ? asOldNode() : {} })
    const { child, done, enginePid } = await startEndlessJob(partscope, 'compare', 'endless.js', '--json')
    child.kill(signal)

    const outcome = await done
    expect(outcome.code).toBe(code)
    expect(JSON.parse(outcome.stdout).runs[0]).toMatchObject({
      status: 'stopped',
      progress: { cancelled: true },
    })
    await expect.poll(() => isRunning(enginePid), PATIENTLY).toBe(false)
  },
)

test('killing the old Node outright still ends the job', async () => {
  const { child, enginePid } = await startEndlessJob(
    cli({ env: asOldNode() }),
    'run',
    'endless.js',
    '--variant',
    'map',
  )
  child.kill('SIGKILL')
  await expect.poll(() => isRunning(enginePid), PATIENTLY).toBe(false)
})

test('an old Node passes the exit code on', async () => {
  expect((await cli({ env: asOldNode() }).run('compare')).code).toBe(2)
})

test('an old Node with no newer one says what to do', () => {
  const files = scratch()
  files.write('package.json', '{ "type": "module" }')
  cpSync(dirname(BIN), files.path('bin'), { recursive: true })
  const { status, stderr } = spawnSync(process.execPath, [files.path('bin', 'partscope.js'), 'history'], {
    env: asOldNode(),
    encoding: 'utf8',
  })
  expect(stderr).toContain('Install a newer Node')
  expect(status).toBe(2)
})
