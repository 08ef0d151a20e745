import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** The licence of each package that the build has put into any part of the product, once. */
export function readNotices(appFolder: string): string {
  const files = ['engine', 'cli', 'main', 'renderer', 'report'].map((part) =>
    join(appFolder, 'out', part, 'NOTICES.txt'),
  )
  const notices = files
    .filter(existsSync)
    .flatMap((path) => readFileSync(path, 'utf8').split(/^(?==== \S+ \S+ \()/m))
  return [...new Set(notices)].sort().join('')
}
