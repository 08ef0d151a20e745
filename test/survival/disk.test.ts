// No disk is filled here. A limit on the size of a file makes the system refuse the same writes.
import { spawnSync } from 'node:child_process'
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, onTestFinished, test, type TestContext } from 'vitest'
import { BIN, type Cli, cli, type Outcome } from '../support/cli.ts'
import { frozenExport, frozenPath, IN_DATABASE } from './frozen.ts'
import { expectToHold, placeHistory, saveAll, sized } from './saved.ts'
import { needs } from '../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

const EARLIER = [sized('earlier')]
const FROZEN = IN_DATABASE.map(frozenExport)
const JOB = 'export const data = [1, 2, 3]\nexport const transform = (n) => n * 2'
const QUICK = ['--workers', '1', '--partitions', '2', '--repeats', '1']
const TOO_LARGE = /larger than the system allows|file too large|disk is full/
/** Root may write anywhere, until it gives up the right to. */
const UNPRIVILEGED =
  process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : ['env']

const limitedTo = (kb: number): string[] => ['sh', '-c', `ulimit -f ${2 * kb} && exec "$@"`, 'sh']

/** The real command under `wrapper`, with a temporary folder of its own. */
function under(context: TestContext, it: Cli, [program, ...words]: string[]): (...args: string[]) => Outcome {
  if (spawnSync(program, [...words, 'true']).status !== 0)
    context.skip(`Needs a system that can run ${program}.`)
  mkdirSync(it.path('tmp'), { recursive: true })
  const env = { ...process.env, PARTSCOPE_HOME: it.home, TMPDIR: it.path('tmp') }
  return (...args) => {
    const { status, stdout, stderr } = spawnSync(program, [...words, process.execPath, BIN, ...args], {
      cwd: it.folder,
      env,
      encoding: 'utf8',
    })
    return { code: status, stdout, stderr }
  }
}

function makeReadOnly({ home }: Cli): () => void {
  for (const name of readdirSync(home)) chmodSync(join(home, name), 0o444)
  chmodSync(home, 0o555)
  const undo = (): void => {
    chmodSync(home, 0o755)
    for (const name of readdirSync(home)) chmodSync(join(home, name), 0o644)
  }
  onTestFinished(undo)
  return undo
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? entry.name : [],
  )
}

test('a comparison that a full history cannot take is printed, and kept in a file that imports later', async (context) => {
  const it = cli()
  await saveAll(it.home, EARLIER)
  const run = under(context, it, limitedTo(24))
  const { code, stdout, stderr } = run(
    'compare',
    it.write('job.js', JOB),
    ...QUICK,
    '--json',
    '--with-samples',
  )
  expect([code, stderr]).toEqual([0, expect.stringMatching(/not saved.*disk is full/)])
  const measured = JSON.parse(stdout)
  await it.run('import', /it is in (.+\.json),/.exec(stderr)![1])
  await expectToHold(it.home, [...EARLIER, { ...measured, warnings: measured.warnings.slice(0, -1) }])
})

test('a save that runs out of room half way is undone, and says so', async (context) => {
  const it = cli()
  await saveAll(it.home, EARLIER)
  const path = it.write('large.json', JSON.stringify(sized('large', 100)))
  expect(under(context, it, limitedTo(200))('import', path).stderr).toMatch(/not saved.*disk is full/)
  await expectToHold(it.home, EARLIER)
})

test('with no room at all a history is still read, and is not migrated without its backup', async (context) => {
  const it = cli()
  const bytes = readFileSync(frozenPath('history.sqlite'))
  const path = placeHistory(it.home, bytes)
  expect(JSON.parse(under(context, it, limitedTo(0))('history', '--json').stdout)).toHaveLength(4)
  const log = join(import.meta.dirname, '../../resources/examples/typed-dataset/map.gz')
  expect(under(context, it, limitedTo(0))('import', log).stderr).toContain('not saved; export it to keep it')
  expect(JSON.parse(under(context, it, limitedTo(40))('history', '--json').stdout)).toHaveLength(4)
  expect(readFileSync(path).equals(bytes)).toBe(true)
  expect(
    filesIn(it.folder)
      .filter((name) => !name.startsWith('history.sqlite-'))
      .sort(),
  ).toEqual(['history.lock', 'history.sqlite'])
  await expectToHold(it.home, FROZEN)
})

test('an export that does not fit leaves the earlier file, and no other', async (context) => {
  const it = cli()
  await saveAll(it.home, [sized('large', 30)])
  const path = it.write('out/report.json', 'the earlier report')
  const { code, stderr } = under(context, it, limitedTo(64))('export', 'large', path)
  expect([code, stderr]).toEqual([
    2,
    `error: Cannot write ${path}: the file would be larger than the system allows.\n`,
  ])
  expect([filesIn(it.path('out')), readFileSync(path, 'utf8')]).toEqual([
    ['report.json'],
    'the earlier report',
  ])
})

test('a dataset that does not fit in the cache is refused, and is read once there is room', async (context) => {
  const it = cli()
  const path = it.write(
    'a.csv',
    `n,name\n${Array.from({ length: 30_000 }, (_, n) => `${n},name ${n}\n`).join('')}`,
  )
  const { code, stderr } = under(context, it, limitedTo(64))('data', path)
  expect([code, stderr]).toEqual([2, expect.stringMatching(/a\.csv.*PARTSCOPE_HOME/)])
  expect(stderr).toMatch(TOO_LARGE)
  expect(JSON.parse((await it.run('data', path, '--json')).stdout).rows).toBe(30_000)
})

test('a shuffle that cannot spill fails its run, which is saved, and leaves no file', async (context) => {
  const it = cli()
  await saveAll(it.home, EARLIER)
  const job = it.write(
    'job.js',
    `export const data = [1, 2]
    export const variants = {
      wide: (rdd) => rdd.flatMap(function* (n) { for (let i = 0; i < 40_000; i++) yield [i, String(i).padEnd(1000)] }).groupByKey().count(),
    }`,
  )
  const { code, stdout, stderr } = under(context, it, limitedTo(512))(
    'compare',
    job,
    ...QUICK,
    '--heap-limit',
    '64',
    '--json',
  )
  expect([code, stderr]).toEqual([1, expect.stringMatching(TOO_LARGE)])
  expect(filesIn(join(it.home, 'scratch'))).toEqual([])
  await expectToHold(it.home, [...EARLIER, JSON.parse(stdout)])
})

test('a read-only home is read and exported, even of an old schema, and says what to do about the rest', async (context) => {
  const it = cli()
  placeHistory(it.home, readFileSync(frozenPath('history.sqlite')))
  const run = under(context, it, UNPRIVILEGED)
  const undo = makeReadOnly(it)
  const [{ id }] = FROZEN

  expect(JSON.parse(run('history', '--json').stdout)).toHaveLength(4)
  expect(run('history', 'trend', id).code).toBe(0)
  expect(run('export', id, 'out.json', '--with-samples').code).toBe(0)
  expect(JSON.parse(readFileSync(it.path('out.json'), 'utf8'))).toEqual(FROZEN[0])
  for (const args of [
    ['history', 'delete', id],
    ['compare', it.write('job.js', JOB), ...QUICK],
  ])
    expect(run(...args)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/permission denied.*PARTSCOPE_HOME/),
    })
  expect(run('import', 'example:typed-dataset').stderr).toMatch(/not saved, but it is in .*permission denied/)
  undo()
  await expectToHold(it.home, FROZEN)
})
