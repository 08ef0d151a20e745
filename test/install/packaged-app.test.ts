// Drives what electron-builder made. Its fuses bar Playwright's Electron launcher, so the page is reached as Chromium's is.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { DuckDBInstance } from '@duckdb/node-api'
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { figure } from '../e2e/comparison-page.ts'
import { button, call, fill, verdict } from '../e2e/desktop.ts'
import { needs, packagedApp } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'

const JOB = `import Database from 'better-sqlite3'
import { rate } from './rate.ts'
export const compare = ['map', 'mapPartitions', 'builtin']
export const setup = () => new Database(':memory:'), teardown = (db: Database.Database) => db.close()
export const transform = ({ n }: { n: number }, db: Database.Database) => db.prepare('SELECT ? * ? AS half').get(n, rate)
export const sql = 'SELECT n / 2 AS half FROM input'`

test('the packaged app runs a TypeScript job on a Parquet file, keeps it and exports it', async (context) => {
  needs(context, 'display', 'packagedApp')
  const files = scratch()
  const { folder, program } = packagedApp()!
  // Away from the checkout, whose node_modules would hide a missing package.
  const installed = files.path('Program Files', 'Pärtscope')
  cpSync(folder, installed, { recursive: true, verbatimSymlinks: true })
  const listing = () => readdirSync(installed, { recursive: true, encoding: 'utf8' }).sort()
  const before = listing()
  expect(
    before.filter((path) => /run_job\.py$|partscope.task\.py$|enrich-orders\.ts$/.test(path)),
  ).toHaveLength(3)
  expect(before.filter((path) => /prebuilds.+\.node$/.test(path))).toHaveLength(1)
  const fuses = await getCurrentFuseWire(join(installed, program))
  const {
    RunAsNode,
    EnableNodeCliInspectArguments,
    EnableNodeOptionsEnvironmentVariable,
    OnlyLoadAppFromAsar,
  } = FuseV1Options
  expect(
    [RunAsNode, EnableNodeCliInspectArguments, EnableNodeOptionsEnvironmentVariable, OnlyLoadAppFromAsar].map(
      (fuse) => fuses[fuse],
    ),
  ).toEqual([FuseState.ENABLE, FuseState.DISABLE, FuseState.DISABLE, FuseState.ENABLE])

  files.write('my jöbs/rate.ts', 'export const rate: number = 0.5')
  const [job, data] = [files.write('my jöbs/half #1.ts', JOB), files.path('my jöbs', 'números.parquet')]
  await (
    await (await DuckDBInstance.create()).connect()
  ).run(`COPY (SELECT range AS n FROM range(300)) TO '${data}'`)
  const flags = [
    '--remote-debugging-port=0',
    '--disable-gpu',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ]
  const app = spawn(join(installed, program), [...flags, data, job], {
    cwd: files.folder,
    env: {
      ...process.env,
      ...JSON.parse(process.env.PACKAGED_APP_ENV ?? '{}'),
      TERM: 'dumb',
      PARTSCOPE_HOME: files.path('hôme'),
    },
  })
  onTestFinished(async () => void (app.kill('SIGKILL') && (await once(app, 'exit'))))
  let said = ''
  const address = await new Promise<string>((resolve, reject) => {
    app.on('exit', () => reject(new Error(said)))
    app.stderr.on('data', (text) => /ws:\S+(?=\s)/.exec((said += text))?.forEach(resolve))
  })
  const [browser] = (await chromium.connectOverCDP(address)).contexts()
  const page = browser.pages()[0] ?? (await browser.waitForEvent('page'))
  page.setDefaultTimeout(60_000)

  await page.getByRole('heading', { name: 'half #1.ts' }).waitFor()
  await fill(page, { Partitions: 3, Workers: 2, Repeats: 1 })
  await button(page, 'Run').click()
  const summary = await verdict(page)
  expect([await figure(page, 'map', 'Setups'), await figure(page, 'mapPartitions', 'Setups')]).toEqual([
    '300',
    '3',
  ])
  expect(await page.getByText('identical output').count()).toBe(2)
  await page.getByRole('tab', { name: 'History' }).click()
  await page.getByRole('button', { name: /half #1\.ts/ }).click()
  expect(await verdict(page)).toBe(summary)

  // Nothing here can answer a native dialog, so this makes the call that follows it.
  const [id] = /(?<="id":")\w+/.exec(JSON.stringify(await call(page, 'listHistory')))!
  for (const name of ['repört.html', 'repört.pdf']) {
    expect(await call(page, 'exportComparison', { id, path: files.path(name) })).toMatchObject({ ok: true })
    expect(existsSync(files.path(name))).toBe(true)
  }
  expect(readFileSync(files.path('repört.html'), 'utf8')).toContain(summary)
  expect(listing(), 'an install folder may be read-only').toEqual(before)
})

test("the app's own command line needs no Node, and a job can start Node through it", async (context) => {
  needs(context, 'packagedApp', 'posix')
  const files = scratch()
  const { folder, program } = packagedApp()!
  const launcher = join(
    folder,
    program,
    program.includes('MacOS') ? '../../Resources' : '../resources',
    'bin',
    'partscope',
  )
  const job = files.write(
    'job.ts',
    `import { execFileSync } from 'node:child_process'
export const data = [1], compare = ['mapPartitions'], partitions = 1
export const transform = () => execFileSync(process.execPath, ['-p', '6 * 7'], { encoding: 'utf8', env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } }).trim()`,
  )
  const env = {
    ...JSON.parse(process.env.PACKAGED_APP_ENV ?? '{}'),
    PATH: '/usr/bin:/bin',
    PARTSCOPE_HOME: files.path('home'),
  }
  const words = [
    'compare',
    job,
    '--repeats',
    '1',
    '--json',
    '--with-samples',
    '--report',
    files.path('report.html'),
  ]
  const { stdout } = await promisify(execFile)(process.env.INSTALLED_APP ? 'partscope' : launcher, words, {
    env,
  })
  expect(JSON.parse(stdout)).toMatchObject({
    machine: { runtime: expect.stringContaining('Electron') },
    runs: [{ preview: ['"42"'] }],
    warnings: expect.not.arrayContaining([expect.stringContaining('saved')]),
  })
  expect(existsSync(files.path('report.html'))).toBe(true)
})
