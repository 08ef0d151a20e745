import { execFile } from 'node:child_process'
import { existsSync, realpathSync, statSync } from 'node:fs'
import { basename, delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { InputError } from '../../../model/errors.ts'
import type { Platform } from '../../../processes/platform/interface.ts'
import { platformOf } from '../../../processes/platform/platform.ts'
import { withUtf8Pipes } from '../../../processes/process-tree.ts'

export interface SparkInstall {
  sparkSubmit: string
  /** What to add to its environment. */
  env: NodeJS.ProcessEnv
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false

/** Asked without importing PySpark, and from a folder that cannot shadow it with the user's files. */
const ASK_PIP = `import sys; sys.path[:] = filter(None, sys.path)
import importlib.util
print(sys.executable); print(*importlib.util.find_spec("pyspark").submodule_search_locations)`

/** Those to try, in order. */
export function pythonCommands(env = process.env): string[] {
  return [env.PYSPARK_PYTHON ?? [], 'python3', 'python'].flat()
}

async function fromPip(
  env: NodeJS.ProcessEnv,
  name: string,
  pythons = pythonCommands(env),
): Promise<SparkInstall | undefined> {
  for (const command of pythons) {
    const answer = await promisify(execFile)(command, ['-c', ASK_PIP], {
      env: withUtf8Pipes(env),
      timeout: 20_000,
      windowsHide: true,
    }).catch(() => {})
    const [python, home] = answer?.stdout.trim().split(/\r?\n/) ?? []
    if (home && isFile(join(home, 'bin', name)))
      return {
        sparkSubmit: join(home, 'bin', name),
        env: {
          SPARK_HOME: home,
          PYSPARK_PYTHON: env.PYSPARK_PYTHON === command || !env.PYSPARK_PYTHON ? python : env.PYSPARK_PYTHON,
        },
      }
  }
  return undefined
}

/** pip's own spark-submit asks the `python3` on the PATH where Spark is, and that may be another Python or none. */
async function behindLauncher(
  sparkSubmit: string,
  env: NodeJS.ProcessEnv,
  platform: Platform,
): Promise<SparkInstall | undefined> {
  const folder = dirname(realpathSync(sparkSubmit))
  if (!isFile(join(folder, 'find_spark_home.py'))) return undefined
  return fromPip(env, basename(sparkSubmit), [
    ...platform.pythonsBeside(folder).filter(isFile),
    ...pythonCommands(env),
  ])
}

/** The user's own Spark: by their setting, then SPARK_HOME, PATH and a pip install. */
export async function findSpark(
  setting: string | undefined,
  env = process.env,
  system = process.platform,
): Promise<SparkInstall> {
  const platform = platformOf(system)
  const [name, java] = [platform.script('spark-submit'), platform.program('java')]
  const folders = (env.PATH ?? env.Path ?? '').split(delimiter).filter(Boolean)
  const chosen = setting ?? env.PARTSCOPE_SPARK_SUBMIT
  const places = chosen
    ? [join(chosen, 'bin', name), join(chosen, name), chosen]
    : [...(env.SPARK_HOME ? [join(env.SPARK_HOME, 'bin')] : []), ...folders].map((folder) =>
        join(folder, name),
      )
  const sparkSubmit = places.find((path) => !(chosen && isFile(chosen) && path !== chosen) && isFile(path))
  if (chosen && !sparkSubmit)
    throw new InputError(`There is no ${name} at ${chosen}. Name that file, or Spark's folder.`)
  // A SPARK_HOME that names another Spark would send the chosen script there.
  const install = sparkSubmit
    ? ((await behindLauncher(sparkSubmit, env, platform)) ?? {
        sparkSubmit,
        env: chosen ? { SPARK_HOME: undefined } : {},
      })
    : await fromPip(env, name)
  const hasJava = [...(env.JAVA_HOME ? [join(env.JAVA_HOME, 'bin')] : []), ...folders].some((folder) =>
    isFile(join(folder, java)),
  )
  const javaAdvice = 'Install Java 17 or 21, and put it on PATH or set JAVA_HOME.'
  if (!install) {
    throw new InputError(
      `This runs on Spark, and no ${name} was found by SPARK_HOME, on PATH or in Python's packages. Install it with "pip install pyspark", or name yours with --spark-submit or PARTSCOPE_SPARK_SUBMIT.${hasJava ? '' : ` Spark also needs Java. ${javaAdvice}`}`,
    )
  }
  // A site's own spark-env.sh may set JAVA_HOME, but a pip install has none.
  if (!hasJava && (!sparkSubmit || /[\\/]pyspark[\\/]/.test(sparkSubmit)))
    throw new InputError(`Spark needs Java, and none was found. ${javaAdvice}`)
  return install
}

export async function sparkJarsFolder({ sparkSubmit }: SparkInstall, env = process.env): Promise<string> {
  const homeOf = (path: string): string => dirname(dirname(realpathSync(path)))
  const hasJars = (home: string | undefined): home is string =>
    home !== undefined && existsSync(join(home, 'jars'))
  // A system's package may put a script on the PATH that is only a way to the real one.
  const home =
    [homeOf(sparkSubmit), env.SPARK_HOME].find(hasJars) ??
    (await fromPip(env, basename(sparkSubmit)))?.env.SPARK_HOME
  if (!hasJars(home))
    throw new InputError(
      `Scala and Java are compiled with Spark's own jars, and there is no jars folder beside ${sparkSubmit}. Set SPARK_HOME to Spark's folder.`,
    )
  return join(home, 'jars')
}
