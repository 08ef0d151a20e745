// Runs programs through the real command line, beside the servers that they need.
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import type { TestContext } from 'vitest'
import { type Comparison, comparisonSchema } from '../../engine/model/comparison.ts'
import { root } from '../../scripts/setup/root.js'
import { cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { httpServer, postgresServer, redisServer } from '../support/servers.ts'
import { QUICK_FLAGS, quickSparkEnv } from './pyspark.ts'

const SERVERS = { postgres: postgresServer, redis: redisServer, http: httpServer }
type ServerName = keyof typeof SERVERS
/** These rest on the times of one short run, which a busy machine moves. */
const TIMED = ['skew', 'gc-pressure']

export interface Where {
  version?: string
  /** Makes the address of a master. The default is `local[2]`. */
  master?: () => Promise<string>
}

export const casePath = (name: string): string => join(root, 'test', 'fixtures', 'cases', 'pyspark', name)

/** The place of the first line that holds `text`. */
export function placeIn(path: string, text: string): string {
  const at = readFileSync(path, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text) && !line.startsWith('#'))
  if (at < 0) throw new Error(`${path} does not hold ${text}`)
  return `${path.replace(/^.*[\\/]/, '')}:${at + 1}`
}

/** The findings that comments in a file mark, as `faultsOf` gives them. */
export function markedIn(path: string): string[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .flatMap(
      (line, at) => / (?: #|\/\/) ([a-z-]+)$/.exec(line)?.[1].concat(` ${basename(path)}:${at + 1}`) ?? [],
    )
}

/** Each risk and cost as "code place". */
export function faultsOf({ findings }: Pick<Comparison, 'findings'>, variant?: string): string[] {
  return findings
    .filter(
      (one) =>
        one.severity !== 'note' && !TIMED.includes(one.code) && one.variant === (variant ?? one.variant),
    )
    .map(({ code, place }) => [code, place].filter(Boolean).join(' '))
    .sort()
}

export async function programBench<Name extends ServerName>(
  context: TestContext,
  wanted: Name[] = [],
  where: Where = {},
) {
  needs(
    context,
    'java',
    'python',
    ...wanted.flatMap((name) => (name === 'http' ? [] : (name as 'postgres' | 'redis'))),
  )
  const servers = {} as { [Key in Name]: Awaited<ReturnType<(typeof SERVERS)[Key]>> }
  const env = quickSparkEnv(where.version, ['pandas', 'pyarrow', 'clients'])
  env.PYTHONPATH += delimiter + join(root, 'test', 'fixtures', 'programs', 'site-packages')
  for (const name of wanted) {
    servers[name] = (await SERVERS[name]()) as never
    env[`CASE_${name.toUpperCase()}`] = servers[name].url
  }
  const partscope = cli({ env })
  const flags = ['--master', (await where.master?.()) ?? 'local[2]', ...QUICK_FLAGS]
  // A cluster's executors do not inherit the driver's variables.
  for (const name of where.master ? Object.keys(env).filter((one) => one.startsWith('CASE_')) : [])
    flags.push('--conf', `spark.executorEnv.${name}=${env[name]}`)
  async function json(command: string, ...words: string[]) {
    const outcome = await partscope.run(command, '--json', ...flags, ...words)
    if (!outcome.stdout) throw new Error(`partscope exited with ${outcome.code}: ${outcome.stderr}`)
    return { ...comparisonSchema.parse(JSON.parse(outcome.stdout)), ...outcome }
  }
  return {
    ...partscope,
    ...servers,
    env,
    flags,
    json,
    spark: (...words: string[]) => json('spark', ...words),
    /** What the program prints under plain spark-submit. */
    async unwatched(...words: string[]): Promise<string> {
      const options = { cwd: partscope.folder, env, maxBuffer: Infinity }
      const submit = join(env.SPARK_HOME!, 'bin', 'spark-submit')
      return (await promisify(execFile)(submit, [...flags, ...words], options)).stdout
    },
  }
}
