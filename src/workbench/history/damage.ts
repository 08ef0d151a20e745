import { InputError } from '../../../engine/model/errors.ts'

/** What the history holds is not what was written, though SQLite itself saw nothing wrong. */
export class Damage extends Error {}

/** Ends the call that met a damaged history, which has since been replaced. */
export class Mended extends InputError {
  override readonly name = 'Mended'
  readonly news: string

  constructor(news: string) {
    super(`${news} Try again.`)
    this.news = news
  }
}

const WRONG_SCHEMA =
  /^(no such (table|column)|duplicate column|unsupported file format)|already exists$|has no column/

export function isDamage(error: unknown): boolean {
  const { code = '', message } = error as NodeJS.ErrnoException
  return (
    error instanceof Damage ||
    /^SQLITE_(CORRUPT|NOTADB)/.test(code) ||
    (code === 'SQLITE_ERROR' && WRONG_SCHEMA.test(message))
  )
}

export function storedJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new Damage('a row is not JSON', { cause })
  }
}
