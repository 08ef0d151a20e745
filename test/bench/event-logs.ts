import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, copyFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { zstdCompressSync } from 'node:zlib'
import { formatMs, MB } from '../../engine/model/units.ts'
import { installedPySpark } from '../spark/pyspark.ts'
import { sharedPath } from '../support/needs.ts'
import { coldCommand } from './cold-command.ts'
import { type Bench, type Benchmark, freshFolder, inProcess, inTurns } from './measure.ts'

const LOG = sharedPath('data/eventlogs/rapids/nds_q72_dataproc_2_2.zstd')

/** The same application ten times over, with new stage, job and task ids each time. */
function tenfold(bench: Bench): string {
  return bench.file('tenfold.zstd', (path) => {
    const plain = execFileSync(
      process.execPath,
      [join(import.meta.dirname, 'rivals', 'read-log.ts'), 'unpack', LOG],
      { maxBuffer: Infinity },
    ).toString()
    for (let copy = 0; copy < 10; copy++) {
      const moved = plain.replace(
        /("(?:Stage|Job|Task) ID":)(\d+)/g,
        (_, key, id) => key + (Number(id) + copy * 100_000),
      )
      appendFileSync(path, zstdCompressSync(moved))
    }
  })
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  server.close()
  return port
}

/** How long a History Server that is up, and has listed the log, takes to give its stages. */
async function historyServerMs(bench: Bench): Promise<number> {
  const [folder, port, { env }] = [freshFolder(bench), await freePort(), installedPySpark()]
  copyFileSync(LOG, join(folder, 'application.zstd'))
  const server = spawn(
    join(env.SPARK_HOME!, 'bin', 'spark-class'),
    ['org.apache.spark.deploy.history.HistoryServer'],
    {
      env: {
        ...env,
        SPARK_DAEMON_MEMORY: '2g',
        SPARK_HISTORY_OPTS: `-Dspark.history.fs.logDirectory=${folder} -Dspark.history.ui.port=${port}`,
      },
      cwd: bench.folder,
      stdio: 'ignore',
    },
  )
  const ask = async (path: string) =>
    (await fetch(`http://127.0.0.1:${port}/api/v1/applications${path}`)).json() as Promise<{ id: string }[]>
  try {
    for (let tries = 0; tries < 120; tries++) {
      await pause(500)
      const [application] = await ask('').catch(() => [])
      if (!application) continue
      const start = performance.now()
      if ((await ask(`/${application.id}/stages`)).length > 0) return performance.now() - start
    }
    throw new Error('The History Server did not list the log within a minute.')
  } finally {
    server.kill()
    await once(server, 'exit')
  }
}

export const eventLogs: Benchmark = async (bench) => {
  const [ours, bare] = await inTurns(
    7,
    ['partscope', 'bare'].map((how) => () => inProcess('read-log.ts', how, LOG)),
  )
  const command = (log: string) => async () => (await coldCommand(bench, ['import', log], false)).ms
  const [whole, larger, server] = await inTurns(3, [
    command(LOG),
    command(tenfold(bench)),
    () => historyServerMs(bench),
  ])
  const { residentBytes } = await coldCommand(bench, ['import', tenfold(bench)], true)
  const against = (a: number, b: number): string => `${formatMs(a)} against ${formatMs(b)}`
  return [
    {
      name: 'reading a 48 MB log, against bare decompression and JSON.parse',
      value: ours / bare,
      unit: '×',
      atMost: 1.2,
      detail: against(ours, bare),
    },
    {
      name: 'the whole import command, faster than a started History Server',
      value: server / whole,
      unit: '×',
      atLeast: 5,
      detail: against(whole, server),
    },
    {
      name: 'the command on a log ten times the size',
      value: larger / whole,
      unit: '×',
      atMost: 11,
      detail: against(larger, whole),
    },
    {
      name: 'resident memory of all its processes then',
      value: residentBytes / MB,
      unit: ' MB',
      atMost: 500,
      detail: 'the highest of four readings a second',
    },
  ]
}
