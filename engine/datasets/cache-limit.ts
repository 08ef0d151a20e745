// Keeps the cache within its size by removing the datasets that were used longest ago.
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../model/errors.ts'
import { MB } from '../model/units.ts'
import { isRunning } from '../processes/process-ids.ts'
import { clearAwayNow } from '../processes/held-files.ts'

const DEFAULT_LIMIT_MB = 10_240
const ENTRY_NAME = /^[0-9a-f]{32}$/
/** Drafts and leases are named for the process that owns them. */
const OWNED_NAME = /^(draft|lease)-(\d+)/
/** A dataset, and its copy partitioned by hash. */
const LEASED_ENTRIES = 2

export function cacheLimitBytes(): number {
  const setting = process.env.PARTSCOPE_CACHE_MB
  const limit = setting ? Number(setting) : DEFAULT_LIMIT_MB
  if (!(limit >= 0))
    throw new InputError(`PARTSCOPE_CACHE_MB must be a number of megabytes, not "${setting}".`)
  return limit * MB
}

export function remove(path: string): void {
  clearAwayNow(path)
}

/** Another process may remove what is being looked at, and a read-only cache is still worth reading. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

function leased(path: string): string[] {
  return attempt(() => readFileSync(path, 'utf8').split('\n')) ?? []
}

/** Marks an entry as just used, and as not to be removed while the app or command that asked for it lives. */
export function lease(cacheFolder: string, entry: string): void {
  // Loading happens in a child that ends long before the comparison does.
  const path = join(cacheFolder, `lease-${process.ppid}`)
  attempt(() => {
    writeFileSync(path, [...new Set([entry, ...leased(path)])].slice(0, LEASED_ENTRIES).join('\n'))
    utimesSync(join(cacheFolder, entry), new Date(), new Date())
  })
}

/** Cancelling a load kills its process, which leaves its draft behind. */
export function removeAbandoned(cacheFolder: string): void {
  for (const name of attempt(() => readdirSync(cacheFolder)) ?? []) {
    const owner = OWNED_NAME.exec(name)?.[2]
    if (owner && !isRunning(Number(owner))) attempt(() => remove(join(cacheFolder, name)))
  }
}

export function trimCache(cacheFolder: string, limitBytes: number): void {
  const names = readdirSync(cacheFolder)
  const inUse = names
    .filter((name) => name.startsWith('lease-'))
    .flatMap((name) => leased(join(cacheFolder, name)))
  const entries = names
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const folder = join(cacheFolder, name)
      const bytes = (): number =>
        readdirSync(folder).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0)
      return attempt(() => ({ name, usedAt: statSync(folder).mtimeMs, bytes: bytes() })) ?? []
    })
  let total = entries.reduce((sum, { bytes }) => sum + bytes, 0)
  for (const { name, bytes } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    if (total <= limitBytes) return
    if (inUse.includes(name)) continue
    attempt(() => remove(join(cacheFolder, name)))
    total -= bytes
  }
}
