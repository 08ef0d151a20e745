// Real servers on free loopback ports, for the length of one test. Their own counters are the expected values.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync } from 'node:fs'
import { createServer as createHttpServer } from 'node:http'
import { type AddressInfo, connect, createServer } from 'node:net'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { serverProgram } from './needs.ts'
import { scratch } from './scratch.ts'

const NOBODY = 65534

type AtEnd = (stop: () => Promise<void>) => void

export interface TestServer {
  url: string
  /** Accepted so far. */
  connections(): Promise<number>
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Gives a function that reads all that the server has printed. */
function untilReady(
  child: ChildProcess,
  ready: RegExp,
  atEnd: AtEnd = onTestFinished,
): Promise<() => string> {
  let log = ''
  const ended = once(child, 'exit')
  atEnd(async () => void (child.kill('SIGINT'), await ended))
  return new Promise((resolve, reject) => {
    void ended.then(() => reject(new Error(log)))
    for (const pipe of [child.stdout, child.stderr])
      pipe?.on(
        'data',
        (text) => void ((log += text).length < 10_000 && ready.test(log) && resolve(() => log)),
      )
  })
}

/** A benchmark, which is no test, gives the server its folder and ends it. */
export async function postgresServer(folder = scratch().folder, atEnd?: AtEnd): Promise<TestServer> {
  const data = join(folder, 'data')
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {}
  if (user.uid) chownSync(folder, NOBODY, NOBODY)
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } }
  execFileSync(serverProgram('initdb')!, ['-D', data, '-U', 'tester', '-A', 'trust', '--no-sync'], options)
  const port = await freePort()
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'log_connections=on',
    'fsync=off',
  ]
  const child = spawn(
    serverProgram('postgres')!,
    ['-D', data, ...settings.flatMap((one) => ['-c', one])],
    options,
  )
  const log = await untilReady(child, /ready to accept connections/, atEnd)
  return {
    url: `postgresql://tester:hunter2hunter2@127.0.0.1:${port}/postgres`,
    connections: async () => log().split('connection authorized').length - 1,
  }
}

export async function redisServer(): Promise<TestServer> {
  const port = await freePort()
  const flags = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--dir', scratch().folder]
  await untilReady(spawn(serverProgram('redis-server')!, flags), /Ready to accept connections/)
  let asked = 0
  return {
    url: `redis://127.0.0.1:${port}`,
    async connections() {
      let answer = ''
      for await (const text of connect(port, '127.0.0.1').end('INFO stats\r\n')) answer += text
      return Number(/total_connections_received:(\d+)/.exec(answer)![1]) - ++asked
    },
  }
}

/** Answers each request with its own path. */
export async function httpServer(): Promise<TestServer & { requests(): number }> {
  let [connections, requests] = [0, 0]
  const server = createHttpServer(
    (request, response) => (requests++, request.resume(), response.end(request.url)),
  )
  server.keepAliveTimeout = 600_000
  server.on('connection', () => connections++).listen(0, '127.0.0.1')
  onTestFinished(() => (server.close(), server.closeAllConnections()))
  await once(server, 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    connections: async () => connections,
    requests: () => requests,
  }
}
