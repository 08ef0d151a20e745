// The workbench runs code, so a request must show that it comes from the page that was given the address.
import { timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** Any port, because an SSH tunnel may listen on another. A name that an attacker's DNS answers for is not here. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/

export const MAX_BODY_BYTES = 16 * 1024 * 1024

export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** The path that follows the token. The token is in the path, so the page's relative addresses all carry it. */
export function admittedPath({ url = '', method, headers }: IncomingMessage, token: string): string {
  const { host = '', origin } = headers
  if (!LOOPBACK.test(host)) throw new Refusal(403, 'Partscope answers only to 127.0.0.1 and localhost.')
  if (origin === undefined ? method !== 'GET' : origin !== `http://${host}`)
    throw new Refusal(403, 'Partscope answers only its own page.')
  const [, given = '', ...rest] = url.split('?')[0].split('/')
  const [offered, wanted] = [Buffer.from(given), Buffer.from(token)]
  if (offered.length !== wanted.length || !timingSafeEqual(offered, wanted) || rest.length === 0)
    throw new Refusal(
      403,
      'Open the whole address that "partscope serve" printed. It changes at every start.',
    )
  return rest.join('/')
}

export async function bodyOf(request: IncomingMessage): Promise<Record<string, unknown>> {
  const tooLarge = new Refusal(413, 'A request may be 16 MB at most.')
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) throw tooLarge
  const blocks: Buffer[] = []
  let bytes = 0
  for await (const block of request.iterator({ destroyOnReturn: false })) {
    if ((bytes += (block as Buffer).length) > MAX_BODY_BYTES) throw tooLarge
    blocks.push(block as Buffer)
  }
  try {
    return Object(JSON.parse(Buffer.concat(blocks).toString())) as Record<string, unknown>
  } catch {
    throw new Refusal(400, 'The request is not JSON.')
  }
}
