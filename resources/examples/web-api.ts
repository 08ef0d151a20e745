// 100 parcels get their postage from a real HTTP server on this computer.
// See mapPartitions save connections but still send 100 requests, where batches send 4.
import { once } from 'node:events'
import { Agent, createServer, type IncomingMessage, request } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { seeded } from './seeded.ts'

type Parcel = { id: number; grams: number }
type Priced = Parcel & { cents: number }
type Client = { url: string; agent: Agent }

export const compare = ['map', 'mapPartitions', 'mapPartitions-batch']
export const partitions = 4

// Few, because under map every record of every pass uses up one of the system's ports for a while.
export function* data(): Iterable<Parcel> {
  const below = seeded(1)
  for (let id = 1; id <= 100; id++) yield { id, grams: 1 + below(5_000) }
}

export function setup(url: string): Client {
  return { url, agent: new Agent({ keepAlive: true }) }
}

export async function transformBatch(parcels: Parcel[], { url, agent }: Client): Promise<Priced[]> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method: 'POST', agent }, resolve)
      .on('error', reject)
      .end(JSON.stringify(parcels.map(({ grams }) => grams)))
  })
  if (response.statusCode !== 200) throw new Error(`The postage API answered ${response.statusCode}.`)
  const cents = (await json(response)) as number[]
  return parcels.map((parcel, index) => ({ ...parcel, cents: cents[index] }))
}

export async function transform(parcel: Parcel, client: Client): Promise<Priced> {
  const [priced] = await transformBatch([parcel], client)
  return priced
}

export function teardown({ agent }: Client): void {
  agent.destroy()
}

// The rest is the API. To call your own, return its address from `beforeAll`.
const served = { requests: 0, connections: 0 }
const server = createServer(async (incoming, response) => {
  served.requests++
  try {
    const weights = (await json(incoming)) as number[]
    response.end(JSON.stringify(weights.map((grams) => 300 + 50 * Math.ceil(grams / 500))))
  } catch {
    response.writeHead(400).end()
  }
}).on('connection', () => served.connections++)

export async function beforeAll(): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/postage`
}

export async function afterAll(): Promise<void> {
  server.close().closeAllConnections()
  await once(server, 'close')
  console.log(
    `Over all passes, the API served ${served.requests} requests on ${served.connections} connections.`,
  )
}
