import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tasksOf } from '../../engine/analysis/run-totals.ts'
import { needs, POSTGRES_JDBC } from '../support/needs.ts'
import { faultsOf, markedIn, placeIn, programBench, type Where } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { PROGRAMS } from './rewrite-scripts.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const jdbcOf = ({ url }: { url: string }): string =>
  `jdbc:${url.replace(/\/\/.*@/, '//')}?user=tester&password=hunter2hunter2`

export function testScalaProgram(where: Where): void {
  test(
    'each fault in a Scala program is raised at its line, and not for its twin',
    options,
    async (context) => {
      needs(context, 'jdbc')
      const { spark, postgres, path } = await programBench(context, ['postgres'], where)
      const file = join(PROGRAMS, 'jvm', 'Faults.scala')
      const result = await spark(
        file,
        '--jars',
        POSTGRES_JDBC,
        '--conf',
        'spark.task.maxFailures=1',
        '--',
        jdbcOf(postgres),
        path('out'),
      )
      const [run] = result.runs
      expect(faultsOf(result), run.error?.message).toEqual([...markedIn(file), 'task-failures'].sort())
      // One connection is the failed task's.
      expect([run.setups, await postgres.connections()]).toEqual([408, 409])
      expect(run.error?.message).toContain(`at ${placeIn(file, '// use-after-close')}: PSQLException`)
      // 1,000 blocks of 100,000 bytes in each of two tasks at once. The twins that stream them hold nothing.
      const held = tasksOf(run).map(({ peakLiveHeapBytes }) => Math.round(peakLiveHeapBytes! / 1e7))
      expect(held.filter(Boolean)).toEqual([10, 10])
      expect(run.lines?.map(({ place }) => place)).toContain(placeIn(file, '// recomputed'))
      expect(result.stdout.replaceAll(JSON.stringify(readFileSync(file, 'utf8')), '')).not.toContain(
        'hunter2',
      )
    },
  )
}

export function testJavaJar(where: Where): void {
  test(
    'a jar of Java is watched without being changed, and its source is found beside it',
    options,
    async (context) => {
      needs(context, 'jdbc')
      const { spark, postgres, path, env } = await programBench(context, ['postgres'], where)
      const file = path('src', 'main', 'java', 'shop', 'etl', 'JavaFaults.java')
      for (const folder of [join(file, '..'), path('target')]) mkdirSync(folder, { recursive: true })
      copyFileSync(join(PROGRAMS, 'jvm', 'JavaFaults.java'), file)
      execFileSync('javac', [
        '-proc:none',
        '-cp',
        join(env.SPARK_HOME!, 'jars', '*'),
        '-d',
        path('classes'),
        file,
      ])
      // A fat jar: the driver's own classes open sockets and make costly objects too.
      execFileSync('jar', ['xf', POSTGRES_JDBC], { cwd: path('classes') })
      const jar = path('target', 'app.jar')
      execFileSync('jar', ['cf', jar, '-C', path('classes'), '.'])
      const before = readFileSync(jar)
      const result = await spark(jar, '--class', 'shop.etl.JavaFaults', '--', jdbcOf(postgres))
      const [run] = result.runs
      expect([run.error, faultsOf(result)]).toEqual([undefined, markedIn(file).sort()])
      expect([run.setups, await postgres.connections()]).toEqual([408, 408])
      expect(run.sources?.map((source) => source.path)).toEqual([file])
      expect(readFileSync(jar).equals(before)).toBe(true)
    },
  )
}
