import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import * as z from 'zod'
import { InputError } from '../../../engine/model/errors.ts'
import type { Runtime } from '../../../engine/processes/runtime.ts'
import { callSchemas, type WorkbenchEvent } from '../../workbench/api.ts'
import { dispatch } from '../../workbench/dispatch.ts'
import { reasonOf } from '../../workbench/reason.ts'
import { createWorkbench } from '../../workbench/workbench.ts'
import { listFolder } from './folder-listing.ts'
import { admittedPath, bodyOf, Refusal } from './guard.ts'
import { pageFiles } from './page-files.ts'

const HEADERS = {
  'cache-control': 'no-store',
  // The address holds the token.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
}
/** Browsers and tunnels give up on an answer that stays silent, and a comparison can take minutes. */
const HEARTBEAT_MS = 20_000
/** A tab that has stopped reading events misses some, rather than filling memory. */
const MAX_UNSENT_BYTES = 8 * 1024 * 1024

const schemas = { ...callSchemas, listFolder: z.strictObject({ path: z.string().optional() }) }

function begin(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` })
}

function keepAlive(response: ServerResponse): void {
  const timer = setInterval(() => response.writableEnded || response.write('\n'), HEARTBEAT_MS)
  response.on('close', () => clearInterval(timer)).flushHeaders()
}

/** The window's page and workbench, over HTTP on loopback. */
export async function serve(runtime: Runtime, port: number): Promise<{ address: string; close(): void }> {
  const token = randomBytes(24).toString('hex')
  const files = pageFiles(runtime.appFolder)
  const listeners = new Set<ServerResponse>()
  const emit = (event: WorkbenchEvent): void => {
    for (const listener of listeners)
      if (listener.writableLength < MAX_UNSENT_BYTES) listener.write(`data: ${JSON.stringify(event)}\n\n`)
  }
  const workbench = createWorkbench(runtime, emit, { keepsSparkWarm: true })
  const calls = { ...workbench, listFolder: ({ path }: { path?: string }) => listFolder(path) }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = admittedPath(request, token)
    const file = files.get(path)
    if (request.method === 'POST' && path === 'call') {
      const { name, argument } = await bodyOf(request)
      keepAlive(begin(response, 200, 'application/json'))
      response.end(await dispatch(schemas, calls, name, argument))
    } else if (request.method === 'GET' && path === 'events') {
      listeners.add(response.on('close', () => listeners.delete(response)))
      keepAlive(begin(response, 200, 'text/event-stream'))
    } else if (request.method === 'GET' && file) begin(response, 200, file.type).end(file.content)
    else throw new Refusal(404, 'There is nothing at this address.')
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: Error) => {
      if (response.headersSent) return void response.destroy()
      response.setHeader('connection', 'close')
      begin(response, error instanceof Refusal ? error.status : 500, 'text/plain').end(`${error.message}\n`)
    })
  })
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    throw new InputError(`Cannot listen on port ${port}: ${reasonOf(error)}. Choose another with --port.`)
  })
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      workbench.close()
      server.close().closeAllConnections()
    },
  }
}
