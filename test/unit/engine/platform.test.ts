// The Windows and macOS sides run here on what those systems' tools print. test/windows runs the real thing under Wine.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, renameSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { findSpark } from '../../../engine/backends/spark/submit/find-spark.ts'
import { clearAway, clearAwayNow, renamePatiently } from '../../../engine/processes/held-files.ts'
import { platformOf } from '../../../engine/processes/platform/platform.ts'
import { takeShellVariables } from '../../../src/main/shell-variables.ts'
import { needs } from '../../support/needs.ts'
import { scratch } from '../../support/scratch.ts'

function recorded(answers: Record<string, string>) {
  const asked: string[] = []
  const run = (program: string, words: string[]) => (
    asked.push([program, ...words].join(' ')),
    answers[program] ?? ''
  )
  return { asked, run }
}

test('Windows ends a tree with taskkill, and never the id of a process that has ended', () => {
  const { asked, run } = recorded({ taskkill: 'SUCCESS: The process with PID 40 has been terminated.' })
  platformOf('win32', run).endTree(39, 'SIGKILL', true)
  platformOf('win32', run).endTree(40, 'SIGKILL', false)
  expect(asked).toEqual(['taskkill /pid 40 /t /f'])
})

test('where taskkill cannot follow a tree, each descendant is ended by its id', () => {
  const { asked, run } = recorded({
    wmic: 'ParentProcessId  ProcessId\r\n1  40\r\n44  48\r\n40  44\r\n1  52\r\n',
  })
  platformOf('win32', run).killDescendants('mark', 40)
  expect(asked.slice(2)).toEqual([40, 44, 48].map((pid) => `taskkill /f /pid ${pid}`))
})

test('Windows runs a script through cmd.exe, and refuses what that would change', () => {
  const { launchTree } = platformOf('win32')
  expect(launchTree('C:\\José\\spark-submit.cmd', ['a b'], {})).toMatchObject({
    program: 'cmd.exe',
    words: ['/d', '/s', '/c', '""C:\\José\\spark-submit.cmd" "a b""'],
  })
  expect(() => launchTree('s.cmd', ['spark.password=hi!'], {})).toThrow('"spark.password" does')
})

test('macOS kills the processes that ps lists with the mark, and their children', async () => {
  const children = [0, 1, 2].map(() => spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e6)']))
  onTestFinished(() => children.forEach((child) => child.kill()))
  const [marked, child, stranger] = children.map(({ pid }) => pid)
  const { run } = recorded({
    '/bin/ps': ` ${marked}     1 node A=the-mark\n ${child} ${marked} node\n ${stranger}     1 node\n`,
  })
  platformOf('darwin', run).killDescendants('the-mark')
  await Promise.all(children.slice(0, 2).map((one) => once(one, 'exit')))
  expect(process.kill(stranger!, 0)).toBe(true)
})

test('a rename waits for a file that is held, and clean-up never throws', async () => {
  const files = scratch()
  let refusals = 2
  renamePatiently(files.write('a', ''), files.path('b'), (from, to) => {
    if (refusals-- > 0) throw Object.assign(new Error(), { code: 'EBUSY' })
    renameSync(from, to)
  })
  expect(existsSync(files.path('b'))).toBe(true)
  expect(() => renamePatiently(files.path('gone'), files.path('c'))).toThrow('ENOENT')
  expect([clearAwayNow('\0'), await clearAway('\0')]).toEqual([undefined, undefined])
})

test("a virtual environment's spark-submit leads to that environment's Spark and Python", async (context) => {
  needs(context, 'posix')
  const { write, path } = scratch()
  const python = write('venv/bin/python', `#!/bin/sh\necho "$0"; echo "${path('José', 'pyspark')}"`)
  chmodSync(python, 0o755)
  const [launcher, real] = [
    'venv/bin/spark-submit',
    'José/pyspark/bin/spark-submit',
    'venv/bin/find_spark_home.py',
    'jdk/java',
  ].map((name) => write(name, ''))
  expect(await findSpark(launcher, { PATH: path('jdk') })).toEqual({
    sparkSubmit: real,
    env: { SPARK_HOME: path('José', 'pyspark'), PYSPARK_PYTHON: python },
  })
})

test("an app that no shell started takes the variables of the user's shell", async (context) => {
  needs(context, 'posix')
  const SHELL = scratch().write(
    'shell',
    '#!/bin/sh\nexport JAVA_HOME=/their/jdk KEPT=theirs PATH=/their/bin:$PATH\nexec /bin/sh -c "$2"',
  )
  chmodSync(SHELL, 0o755)
  const [docked, inTerminal]: NodeJS.ProcessEnv[] = [
    { SHELL, PATH: '/usr/bin', KEPT: 'ours' },
    { SHELL, TERM: 'xterm' },
  ]
  await takeShellVariables(docked, 60_000)
  await takeShellVariables(inTerminal)
  expect(docked).toMatchObject({
    JAVA_HOME: '/their/jdk',
    KEPT: 'ours',
    PATH: expect.stringMatching(/^\/their\/bin:/),
  })
  expect(inTerminal.JAVA_HOME).toBeUndefined()
})
