import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { InputError } from '../../../engine/model/errors.ts'

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.png': 'image/png' }

/** The built page by address. Read once, so that no request ever names a path on disk. */
export function pageFiles(appFolder: string): Map<string, { type: string; content: Buffer | string }> {
  const folder = join(appFolder, 'out', 'renderer')
  if (!existsSync(join(folder, 'index.html')))
    throw new InputError(`${folder} is missing. Run "npm run build".`)
  // In the app the page may connect to nothing. Here it must reach this server.
  const page = readFileSync(join(folder, 'index.html'), 'utf8').replace(
    "default-src 'none';",
    "$& connect-src 'self';",
  )
  const assets = readdirSync(join(folder, 'assets')).map((name) => {
    const type = TYPES[extname(name)] ?? 'application/octet-stream'
    return [`assets/${name}`, { type, content: readFileSync(join(folder, 'assets', name)) }] as const
  })
  return new Map<string, { type: string; content: Buffer | string }>([
    ['', { type: 'text/html', content: page }],
    ...assets,
  ])
}
