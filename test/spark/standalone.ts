import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { endTree } from '../../engine/processes/process-tree.ts'
import { QUICK_JVM } from '../../scripts/setup/quick-spark.js'
import { scratch } from '../support/scratch.ts'
import { quickSparkEnv } from './pyspark.ts'

/** A real master with two worker processes of one core each, on loopback. Gives its address. */
export async function standaloneMaster(): Promise<string> {
  const env = quickSparkEnv(undefined, ['pandas', 'pyarrow', 'clients'])
  const files = scratch()
  function start(name: string, flags: string[], ready: RegExp): Promise<string> {
    const child = spawn(
      join(env.SPARK_HOME!, 'bin', 'spark-class'),
      [
        `org.apache.spark.deploy.${name}`,
        '--host',
        '127.0.0.1',
        '--port',
        '0',
        '--webui-port',
        '0',
        ...flags,
      ],
      {
        cwd: files.folder,
        env: {
          ...env,
          SPARK_SCALA_VERSION: /pyspark-3/.test(env.SPARK_HOME!) ? '2.12' : '2.13',
          SPARK_DAEMON_JAVA_OPTS: `${QUICK_JVM} ${env.SPARK_SUBMIT_OPTS} -Dspark.master.rest.enabled=false`,
        },
        detached: true,
      },
    )
    onTestFinished(() => endTree(child, 'SIGKILL'))
    let log = ''
    return new Promise((resolve, reject) => {
      child.on('exit', () => reject(new Error(log)))
      child.stderr.on('data', (text) => {
        const [, found] = ready.exec((log += text)) ?? []
        if (found) resolve(found)
      })
    })
  }
  const address = await start('master.Master', [], /Starting Spark master at (spark:\S+)\n/)
  await Promise.all(
    ['a', 'b'].map((name) =>
      start(
        'worker.Worker',
        ['--cores', '1', '--memory', '1g', '--work-dir', files.path(name), address],
        /(registered with master)/,
      ),
    ),
  )
  return address
}
