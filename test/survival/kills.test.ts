import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { figuresOf } from '../e2e/comparison-page.ts'
import { button, fill, launch, openFile, verdict } from '../e2e/desktop.ts'
import { cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import {
  descendantsOf,
  expectEnded,
  isDecoding,
  leftoversIn,
  namesIn,
  PATIENTLY,
  pidsIn,
  STARTS_OTHERS,
  witness,
} from './witness.ts'

beforeEach((context) => needs(context, 'posix'))

/** `stuck` stops in the second task of a shuffle, when the first has written its blocks. */
const MID_SHUFFLE = `${STARTS_OTHERS}
export const data = [1, 2, 3, 4]
export const partitions = 2
export function beforeAll() { note('driver', process.pid) }
export const afterAll = () => {}
export const variants = {
  sound: (rdd) => rdd,
  stuck: (rdd) => rdd.map((row) => {
    if (row === 3) { startOthers(); note('host', process.pid); for (;;); }
    return [row, row]
  }).groupByKey(),
}`
const ONCE = ['--workers', '1', '--repeats', '1']

function expectSpillFiles(home: string): void {
  const names = readdirSync(join(home, 'scratch'), { recursive: true, encoding: 'utf8' })
  expect(names.filter((name) => /pass-.*shuffle/.test(name))).not.toEqual([])
}

test('a host and a driver that are killed cost one run and a warning', async () => {
  const partscope = cli()
  const { expectUnharmed } = await witness(partscope.home)
  partscope.write('job.ts', MID_SHUFFLE)
  const { done } = partscope.start('compare', 'job.ts', ...ONCE, '--json')
  const [host] = await pidsIn(partscope.path('host'))
  const [driver] = await pidsIn(partscope.path('driver'))
  for (const pid of [driver, host]) process.kill(pid, 'SIGKILL')

  const { code, stdout } = await done
  const { runs, warnings } = JSON.parse(stdout)
  expect([code, runs[0].status]).toEqual([1, 'ok'])
  expect(runs[1].error.message).toContain('its process ended unexpectedly (SIGKILL)')
  expect(warnings).toContain('afterAll in job.ts failed: its process ended unexpectedly (SIGKILL)')
  await expectEnded(await pidsIn(partscope.path('others')))
  await expectUnharmed()
})

test('a command that is killed mid-shuffle leaves no process and no file', async () => {
  const partscope = cli()
  const { expectUnharmed } = await witness(partscope.home)
  partscope.write('job.ts', MID_SHUFFLE)
  const { child } = partscope.start('compare', 'job.ts', ...ONCE)
  await pidsIn(partscope.path('host'))
  expectSpillFiles(partscope.home)
  const pids = [...descendantsOf(child.pid!), ...(await pidsIn(partscope.path('others')))]
  child.kill('SIGKILL')
  await expectEnded(pids)
  await expectUnharmed()
})

test('a kill while a dataset is generated or decoded leaves no half of it', async () => {
  const partscope = cli()
  const { expectUnharmed } = await witness(partscope.home)
  const drafts = (): string[] => namesIn(partscope.folder).filter((name) => name.startsWith('big.csv'))
  partscope.write('long.jsonl', '{"id":1,"tags":["a"]}\n'.repeat(2_000_000))
  const work = [
    {
      args: ['generate', 'big.csv', '--rows', '20000000', '--width', '32'],
      begun: () => drafts().some((name) => statSync(partscope.path(name)).size > 0),
      message: 'Writing big.csv failed: its process ended unexpectedly (SIGKILL)',
    },
    {
      args: ['data', 'long.jsonl'],
      begun: () => isDecoding(partscope.home),
      message: 'Reading long.jsonl failed: its process ended unexpectedly (SIGKILL)',
    },
  ]
  for (const { args, begun, message } of work) {
    for (const victim of ['command', 'driver']) {
      const { child, done } = partscope.start(...args)
      await expect.poll(begun, PATIENTLY).toBe(true)
      const pids = descendantsOf(child.pid!)
      process.kill(victim === 'command' ? child.pid! : pids[0], 'SIGKILL')
      const { stderr } = await done
      if (victim === 'driver') expect(stderr).toContain(message)
      await expectEnded(pids)
      const cached = namesIn(join(partscope.home, 'cache')).filter((name) => !name.startsWith('lease-'))
      expect([...drafts(), ...cached]).toEqual([])
    }
  }
  await expectUnharmed()
})

test('the app outlives its engine, and its engine does not outlive the app', async (context) => {
  needs(context, 'display', 'electron')
  const { home, write, path, expectUnharmed } = await witness()
  const desktop = await launch(home)
  const { app, page, errors } = desktop
  await openFile(desktop, 'job', write('stuck.ts', MID_SHUFFLE))
  await fill(page, { Workers: 1, Repeats: 1 })
  await button(page, 'Run').click()
  const [host] = await pidsIn(path('host'))
  for (const pid of [...(await pidsIn(path('driver'))), host]) process.kill(pid, 'SIGKILL')
  await verdict(page)
  expect(await figuresOf(page, 'stuck').innerText()).toContain('its process ended unexpectedly')
  expect(await figuresOf(page, 'sound').innerText()).toContain('Records out')
  await page.getByText('afterAll in stuck.ts failed: its process ended unexpectedly').waitFor()
  await expectEnded(await pidsIn(path('others')))
  expect([...leftoversIn(home), ...errors]).toEqual([])

  await button(page, 'Run').click()
  await pidsIn(path('host'), 2)
  expectSpillFiles(home)
  const pids = [...descendantsOf(app.process().pid!), ...(await pidsIn(path('others'), 4))]
  app.process().kill('SIGKILL')
  await expectEnded(pids)
  await expectUnharmed()
})
