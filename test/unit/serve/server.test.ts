import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { type OutgoingHttpHeaders, request } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { root } from '../../../scripts/setup/root.js'
import { cli } from '../../support/cli.ts'
import { scratch } from '../../support/scratch.ts'
import { served } from '../../support/serve.ts'

function ask(address: URL, path: string, headers: OutgoingHttpHeaders = {}, body?: string | Buffer) {
  return new Promise<{ status?: number; text: string }>((resolve, reject) => {
    const options = {
      host: address.hostname,
      port: address.port,
      path,
      headers,
      method: body === undefined ? 'GET' : 'POST',
    }
    request(options, async (response) =>
      resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() }),
    )
      .on('error', reject)
      .end(body)
  })
}

test('serve answers only on loopback, with its token, to its own page, and within a size', async () => {
  const address = new URL(await served(cli()))
  const { pathname: base, origin } = address
  expect(address.hostname).toBe('127.0.0.1')
  expect(base).toMatch(/^\/[0-9a-f]{48}\/$/)
  expect(new URL(await served(cli())).pathname).not.toBe(base)

  const call = JSON.stringify({ name: 'listExamples' })
  const page = await ask(address, base)
  const [script] = /assets\/[^"]+\.js/.exec(page.text)!
  expect((await ask(address, base + script)).status).toBe(200)
  expect(JSON.parse((await ask(address, `${base}call`, { origin }, call)).text).value[0].id).toBe(
    'enrich-orders',
  )
  expect((await ask(address, base, { host: 'localhost:9000' })).status, 'through a tunnel').toBe(200)

  const wrong = `/${'0'.repeat(48)}/`
  const refused = {
    'no token': [403, await ask(address, '/')],
    'a script with no token': [403, await ask(address, `/${script}`)],
    'events with a wrong token': [403, await ask(address, `${wrong}events`)],
    'a call with a wrong token': [403, await ask(address, `${wrong}call`, { origin }, call)],
    'another host': [403, await ask(address, base, { host: 'localhost.example' })],
    'another origin': [403, await ask(address, `${base}call`, { origin: 'http://127.0.0.1:1' }, call)],
    'no origin': [403, await ask(address, `${base}call`, {}, call)],
    'a file outside the page': [404, await ask(address, `${base}../../package.json`)],
    'not JSON': [400, await ask(address, `${base}call`, { origin }, '{')],
    'a declared 17 MB': [413, await ask(address, `${base}call`, { origin, 'content-length': 17 << 20 }, '')],
    'an undeclared 16 MB and a byte': [
      413,
      await ask(
        address,
        `${base}call`,
        { origin, 'transfer-encoding': 'chunked' },
        Buffer.alloc((16 << 20) + 1),
      ),
    ],
  } as const
  for (const [what, [status, answer]] of Object.entries(refused)) expect(answer.status, what).toBe(status)
  expect((await ask(address, `${base}call`, { origin }, '{"name":"close"}')).text).toContain(
    'no call named close',
  )
})

test('with no display, npm start says why and serves', async (context) => {
  context.skip(process.platform !== 'linux', 'Only Linux can lack a display.')
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', PARTSCOPE_HOME: scratch().folder }
  const child = spawn(process.execPath, ['scripts/start.js'], { cwd: root, env })
  onTestFinished(() => void child.kill())
  const [[said], [printed]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')])
  expect(String(said)).toContain('there is no display')
  expect(await (await fetch(String(printed).trim())).text()).toContain('<title>Partscope</title>')
})
