import { execFile } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { pythonPackage } from '../../scripts/setup/python.js'
import { type Cli, cli } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

/** For a test that starts Spark. The first one also downloads it. */
export const SPARK_TIMEOUT_MS = 600_000

/** The pinned PySpark, installed on first use, and the variables under which it listens on loopback only. */
export function installedPySpark(): { python: string; env: NodeJS.ProcessEnv } {
  const { python, folder } = pythonPackage('pyspark')
  const env = {
    ...process.env,
    SPARK_HOME: join(folder, 'pyspark'),
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_HOSTNAME: 'localhost',
    PYSPARK_PYTHON: python,
    PYTHONPATH: [folder, import.meta.dirname].join(delimiter),
  }
  return { python, env }
}

/** Runs a script of this folder that ends in `local_spark.answer`, and gives its answer to `question`. */
export async function askSpark<Answer>(script: string, question: unknown): Promise<Answer> {
  const { python, env } = installedPySpark()
  const files = scratch()
  const paths = [files.write('question.json', JSON.stringify(question)), files.path('answer.json')]
  await promisify(execFile)(python, [join(import.meta.dirname, script), ...paths], {
    cwd: files.folder,
    env,
    timeout: SPARK_TIMEOUT_MS,
    maxBuffer: Infinity,
  })
  return JSON.parse(readFileSync(paths[1], 'utf8')) as Answer
}

/** The same Spark without its zipped copy of PySpark, which every Python process would compile anew. */
export function quickSparkEnv(): NodeJS.ProcessEnv {
  const { PARTSCOPE_HOME: _, ...env } = installedPySpark().env
  const home = scratch()
  for (const name of ['bin', 'jars']) symlinkSync(join(env.SPARK_HOME!, name), home.path(name), 'junction')
  return { ...env, SPARK_HOME: home.folder }
}

/** The real command line, with the pinned PySpark as the user's Spark. `quick` are flags that shorten a test. */
export function sparkCli(...packages: ('pandas' | 'pyarrow')[]): Cli & { quick: string[] } {
  const env = quickSparkEnv()
  const PYTHONPATH = [env.PYTHONPATH, ...packages.map((name) => pythonPackage(name).folder)].join(delimiter)
  const settings = [
    'spark.python.daemon.module=quick_daemon',
    ...['driver', 'executor'].map(
      (jvm) => `spark.${jvm}.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC`,
    ),
  ]
  return {
    ...cli({ env: { ...env, PYTHONPATH } }),
    quick: settings.flatMap((setting) => ['--conf', setting]),
  }
}
