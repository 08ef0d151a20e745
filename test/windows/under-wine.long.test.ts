// The command line, on the Windows builds of Node, Python and Java, under Wine and without winutils.exe.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeEach, expect, test, vi } from 'vitest'
import { pythonPackage } from '../../scripts/setup/python.js'
import { root } from '../../scripts/setup/root.js'
import { needs, sharedPath } from '../support/needs.ts'

const options = { timeout: 900_000 }
const folder = mkdtempSync(join(tmpdir(), 'partscope-wine-'))
const drive = join(folder, 'prefix', 'drive_c')
const work = join(drive, 'José', 'my jöbs')
const env = {
  ...process.env,
  LANG: 'C.UTF-8',
  WINEPREFIX: join(folder, 'prefix'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree=;mshtml=;winemenubuilder.exe=d;winedbg.exe=d',
  WINEPATH: 'C:\\py\\Scripts;C:\\py',
  JAVA_HOME: 'C:\\py\\Library\\lib\\jvm',
  PARTSCOPE_HOME: 'C:\\José\\hôme',
}

let prepared: Promise<unknown> | undefined
async function prepare(): Promise<void> {
  const PYTHONPATH = pythonPackage('pyspark').folder
  await promisify(execFile)(sharedPath('tools', 'windows-under-wine'), [root, folder], {
    env: { ...process.env, PYTHONPATH },
  })
  mkdirSync(work, { recursive: true })
  // As pip leaves them, first on the PATH.
  mkdirSync(join(drive, 'py', 'Scripts'), { recursive: true })
  const pyspark = join(PYTHONPATH, 'pyspark')
  for (const name of ['bin/spark-submit.cmd', 'bin/spark-submit2.cmd', 'find_spark_home.py'])
    copyFileSync(join(pyspark, name), join(drive, 'py', 'Scripts', name.replace('bin/', '')))
}

beforeEach(async (context) => {
  needs(context, 'shared', 'wine', 'python')
  await (prepared ??= prepare())
}, options.timeout)

afterAll(async () => {
  // This ends the processes of the tests' own prefix, and no others.
  if (prepared) await promisify(execFile)('wineserver', ['-k'], { env }).catch(() => {})
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
})

/** Output goes to files, because Wine's services keep a pipe open. */
function start(...words: string[]) {
  const paths = ['out', 'errors'].map((name) => join(folder, name))
  const files = paths.map((path) => openSync(path, 'w'))
  const child = spawn(
    'wine',
    ['C:\\py\\node.exe', 'C:\\Program Files\\Partscope\\bin\\partscope.js', ...words, '--json'],
    { cwd: work, env, stdio: ['ignore', ...files] },
  )
  files.forEach(closeSync)
  const done = once(child, 'exit').then(([code]) => {
    const [out, errors] = paths.map((path) => readFileSync(path, 'utf8'))
    if (!out) throw new Error(errors)
    return { code, errors, ...JSON.parse(out) }
  })
  return { child, done }
}

const write = (name: string, text: string) => (writeFileSync(join(work, name), text), name)
const linesIn = (name: string) =>
  existsSync(join(work, name)) ? readFileSync(join(work, name), 'utf8').length : 0

test("a TypeScript job's helper process ends with it, and the result is kept", options, async () => {
  write(
    'helper.py',
    'import time\nheld = open("held.txt", "w")\nwhile True:\n    open(r"C:\\José\\my jöbs\\beats", "a").write(".")\n    time.sleep(0.05)',
  )
  const job = write(
    'hélper.ts',
    `import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
export const data = [1, 2, 3], setup = () => 2, transform = (n: number, by: number) => n * by
export async function beforeAll(cwd: string) {
  spawn('python "' + import.meta.dirname + '/helper.py"', { cwd, shell: true })
  while (!existsSync(import.meta.dirname + '/beats')) await new Promise((done) => setTimeout(done, 50))
}
export const afterAll = () => {}`,
  )
  const { code, runs } = await start('compare', job, '--partitions', '1', '--repeats', '1').done
  expect([code, runs.map(({ setups }) => setups)]).toEqual([0, [3, 1]])
  const beats = linesIn('beats')
  await new Promise((done) => setTimeout(done, 1000))
  expect(linesIn('beats')).toBe(beats)
})

test('Cancel ends an endless job, and keeps what was measured', options, async () => {
  const job = write(
    'endless.ts',
    `import { writeFileSync } from 'node:fs'
export const data = [1]
function spin() { writeFileSync(import.meta.dirname + '/began', '.'); for (;;); }
export const variants = { sound: (rdd) => rdd, endless: (rdd) => rdd.map(spin) }`,
  )
  const { child, done } = start('compare', job)
  await vi.waitFor(() => expect(linesIn('began')).toBe(1), { timeout: 60_000 })
  child.kill('SIGINT')
  expect(await done).toMatchObject({ code: 130, runs: [{ status: 'ok' }, { status: 'stopped' }] })
})

test('a Python job runs, and what it prints stays UTF-8', options, async () => {
  write('rates.py', 'RATE = 2')
  const job = write(
    'jöb.py',
    'import rates\nprint("loaded ✓")\ndata = [1, 2]\nsetup = lambda: rates.RATE\ntransform = lambda n, by: n * by',
  )
  const { runs, errors } = await start(
    'compare',
    job,
    '--partitions',
    '1',
    '--workers',
    '1',
    '--repeats',
    '1',
    '--with-samples',
  ).done
  expect(runs).toMatchObject([{ setups: 2, preview: ['2', '4'] }, { setups: 1 }])
  expect(errors).toContain('loaded ✓')
})

test('an unchanged script is diagnosed, and its rewrite is proven', options, async () => {
  copyFileSync(join(root, 'resources', 'examples', 'programs', 'score_reviews.py'), join(work, 'scöre.py'))
  const { findings, fix } = await start('fix', 'scöre.py', '--out', 'fixed öne.py', '--master', 'local[2]')
    .done
  expect(findings).toContainEqual(expect.objectContaining({ code: 'setup-per-record', place: 'scöre.py:18' }))
  expect(fix.status).toBe('proven')
  expect(readFileSync(join(work, 'fixed öne.py'), 'utf8')).toContain('mapPartitions')
})
