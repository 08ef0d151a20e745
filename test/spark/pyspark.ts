import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { pythonPackage } from '../../scripts/setup/python.js'
import { QUICK_JVM, quickSparkHome, sharedClassesOptions } from '../../scripts/setup/quick-spark.js'
import { type Cli, cli } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

export type Package = Parameters<typeof pythonPackage>[0]

export const isSpark3 = process.env.PARTSCOPE_TEST_SPARK?.startsWith('3.') === true

/** For a test that starts Spark. The first one also downloads it. */
export const SPARK_TIMEOUT_MS = 600_000

/** The pinned PySpark, installed on first use, and the variables under which it listens on loopback only. */
export function installedPySpark(version = process.env.PARTSCOPE_TEST_SPARK): {
  python: string
  env: NodeJS.ProcessEnv
} {
  const { python, folder } = pythonPackage('pyspark', version)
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
export async function askSpark<Answer>(
  script: string,
  question: unknown,
  ...packages: Package[]
): Promise<Answer> {
  const { python, env } = installedPySpark()
  env.PYTHONPATH = [env.PYTHONPATH, ...packages.map((name) => pythonPackage(name).folder)].join(delimiter)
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

/** The variables of the same Spark, made to start quickly. */
export function quickSparkEnv(
  version = process.env.PARTSCOPE_TEST_SPARK,
  packages: Package[] = [],
): NodeJS.ProcessEnv {
  const { PARTSCOPE_HOME: _, ...env } = installedPySpark(version).env
  const home = quickSparkHome(version)
  const PYTHONPATH = [env.PYTHONPATH, ...packages.map((name) => pythonPackage(name).folder)].join(delimiter)
  return { ...env, SPARK_HOME: home, SPARK_SUBMIT_OPTS: sharedClassesOptions(home) ?? '', PYTHONPATH }
}

/** Settings that shorten a test. */
export const QUICK_CONF = {
  'spark.python.daemon.module': 'quick_daemon',
  'spark.driver.extraJavaOptions': QUICK_JVM,
  'spark.executor.extraJavaOptions': QUICK_JVM,
  'spark.ui.enabled': 'false',
}

export const QUICK_FLAGS = Object.entries(QUICK_CONF).flatMap(([name, value]) => [
  '--conf',
  `${name}=${value}`,
])

/** The real command line, with the pinned PySpark as the user's Spark. `quick` are flags that shorten a test. */
export function sparkCli(...packages: Package[]): Cli & { quick: string[] } {
  return {
    ...cli({ env: quickSparkEnv(undefined, packages) }),
    quick: QUICK_FLAGS,
  }
}
