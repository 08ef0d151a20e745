import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { launch } from './desktop.ts'

test('the window makes no request and does not navigate', async (context) => {
  needs(context, 'display', 'electron')
  const heard: unknown[] = []
  const server = createServer((request, response) => {
    heard.push(request.url)
    response.writeHead(200, { 'access-control-allow-origin': '*', connection: 'close' }).end('here')
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  expect(await (await fetch(`${origin}/control`)).text()).toBe('here')

  const { app, page } = await launch(scratch().folder)
  const home = page.url()
  expect(
    await page.evaluate(
      (url) =>
        fetch(url).then(
          () => 'answered',
          () => 'refused',
        ),
      `${origin}/page`,
    ),
  ).toBe('refused')

  // The page's policy stopped that one. This one meets only the session's filter.
  const bySession = await app.evaluate(
    ({ BrowserWindow }, url) =>
      BrowserWindow.getAllWindows()[0]
        .webContents.session.fetch(url)
        .then(() => 'answered', String),
    `${origin}/session`,
  )
  expect(bySession).toContain('ERR_BLOCKED_BY_CLIENT')

  const navigation = await app.evaluate(async ({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    const prevented = new Promise((resolve) =>
      webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
    )
    await webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`)
    return { prevented: await prevented, url: webContents.getURL() }
  }, `${origin}/navigation`)
  expect(navigation).toEqual({ prevented: true, url: home })
  expect(heard).toEqual(['/control'])
})
