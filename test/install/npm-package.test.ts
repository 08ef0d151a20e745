import { exec as execWithCallback, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { toolScript } from '../../scripts/setup/tools.js'
import { withLongTests } from '../support/long.ts'
import { needs } from '../support/needs.ts'
import { QUICK_FLAGS, quickSparkEnv } from '../spark/pyspark.ts'
import { scratch, type Scratch } from '../support/scratch.ts'

const exec = promisify(execWithCallback)
/** As in the user's own shell: the machine's Node and npm, and nothing of this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_(registry|cache|userconfig))|^NODE_ENV$/i.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
}

const SOURCES: Record<string, (files: Scratch) => Promise<string>> = {
  async 'the packed tarball'(files) {
    // The tests' own build is current, and building again would disturb those that run beside this one.
    const copy = files.path('source')
    for (const name of ['package.json', 'README.md', 'LICENSE', 'bin', 'docs', 'engine', 'out', 'resources'])
      cpSync(join(root, name), join(copy, name), { recursive: true })
    await exec('npm pkg delete scripts.prepare && npm pack', { cwd: copy, env })
    return join(
      copy,
      readdirSync(copy).find((name) => name.endsWith('.tgz'))!,
    )
  },
  ...(withLongTests && { 'a git URL': async () => `git+${pathToFileURL(root).href}` }),
}

test.for(Object.keys(SOURCES))(
  'installed from %s, partscope compares, serves and has types',
  { timeout: 600_000 },
  async (source, context) => {
    const files = scratch()
    files.write('my prôject/package.json', '{ "private": true }')
    files.write(
      'my prôject/job.ts',
      `import type { Variants } from 'partscope'
export const data = [1, 2, 3]
export const variants: Variants<number> = {
  each: (rdd) => rdd.map((n) => n.toFixed(1)),
  // @ts-expect-error A number has no length.
  wrong: (rdd) => rdd.map((n) => n.length),
}`,
    )
    const options = { cwd: files.path('my prôject'), env: { ...env, PARTSCOPE_HOME: files.path('home') } }
    await exec(`npm install --prefer-offline --no-audit "${await SOURCES[source](files)}"`, options)

    const { stdout } = await exec(
      'npx --no partscope compare job.ts --variants each --repeats 1 --json --with-samples --report report.html',
      options,
    )
    expect(JSON.parse(stdout).runs).toMatchObject([{ status: 'ok', preview: ['"1.0"', '"2.0"', '"3.0"'] }])
    expect((await exec('npx --no partscope history', options)).stdout).toContain('job.ts')
    await exec(
      `"${process.execPath}" "${toolScript('typescript', 'tsc')}" job.ts --noEmit --strict --module nodenext --target es2023`,
      options,
    )

    const server = spawn('node', [join('node_modules', 'partscope', 'bin', 'partscope.js'), 'serve'], options)
    onTestFinished(async () => void (server.kill() && (await once(server, 'exit'))))
    const address = String((await once(server.stdout, 'data'))[0]).trim()
    expect(await (await fetch(address)).text()).toContain('<title>Partscope</title>')

    if (!withLongTests) return
    needs(context, 'java', 'python')
    files.write('my prôject/job.py', 'data = [1, 2]\ntransform = lambda n: n * 2')
    files.write(
      'my prôject/Job.scala',
      'object Job {\n  def data() = Seq(Map("n" -> 1), Map("n" -> 2))\n  def transform(row: org.apache.spark.sql.Row): Long = 2 * row.getLong(0)\n}',
    )
    const onSpark = { ...options, env: { ...quickSparkEnv(), ...options.env } }
    for (const job of ['job.py', 'Job.scala']) {
      const ran = await exec(
        `npx --no partscope run ${job} --variant map --partitions 1 ${QUICK_FLAGS.map((word) => `"${word}"`).join(' ')}`,
        onSpark,
      )
      expect(ran.stdout, job).toBe('2\n4\n')
    }
  },
)
