// A database as bytes, for when SQLite cannot open it where it lies. See https://sqlite.org/fileformat2.html.
import { existsSync, readFileSync } from 'node:fs'

/** SQLite's default, which no Partscope has changed. It is not read from the header, which may be the damage. */
export const PAGE_BYTES = 4096
const LOG_HEADER_BYTES = 32
const FRAME_HEADER_BYTES = 24
const MAGIC = 'SQLite format 3\0'

/** The pages of every transaction that the write-ahead log holds whole, by their number. */
function committedPages(log: Buffer): Map<number, Buffer> {
  const committed = new Map<number, Buffer>()
  if (log.length < LOG_HEADER_BYTES) return committed
  const word = (at: number): number => (log[3] & 1 ? log.readUInt32BE(at) : log.readUInt32LE(at))
  let [first, second] = [0, 0]
  function addToChecksum(start: number, length: number): void {
    for (let at = start; at < start + length; at += 8) {
      first = (first + word(at) + second) >>> 0
      second = (second + word(at + 4) + first) >>> 0
    }
  }
  addToChecksum(0, 24)
  const pending: [number, Buffer][] = []
  const frameBytes = FRAME_HEADER_BYTES + PAGE_BYTES
  for (let at = LOG_HEADER_BYTES; at + frameBytes <= log.length; at += frameBytes) {
    addToChecksum(at, 8)
    addToChecksum(at + FRAME_HEADER_BYTES, PAGE_BYTES)
    if (first !== log.readUInt32BE(at + 16) || second !== log.readUInt32BE(at + 20)) break
    pending.push([log.readUInt32BE(at), log.subarray(at + FRAME_HEADER_BYTES, at + frameBytes)])
    const endsTransaction = log.readUInt32BE(at + 4) > 0
    if (endsTransaction) for (const [number, page] of pending.splice(0)) committed.set(number, page)
  }
  return committed
}

/** The file with its write-ahead log applied. Call it only while this process has no connection to the file. */
export function readImage(path: string): Buffer {
  const pages = committedPages(existsSync(`${path}-wal`) ? readFileSync(`${path}-wal`) : Buffer.alloc(0))
  const file = readFileSync(path)
  const length = [...pages.keys()].reduce((most, number) => Math.max(most, number * PAGE_BYTES), file.length)
  const image = length > file.length ? Buffer.concat([file], length) : file
  for (const [number, page] of pages) page.copy(image, (number - 1) * PAGE_BYTES)
  // SQLite refuses a database in memory that claims to have a log.
  return image.length >= 20 ? image.fill(1, 18, 20) : image
}

/** Absent when the header is not SQLite's. */
export function versionOfImage(image: Buffer): number | undefined {
  const isSound =
    image.length >= 100 &&
    image.toString('latin1', 0, MAGIC.length) === MAGIC &&
    image.subarray(72, 92).every((reserved) => reserved === 0)
  return isSound ? image.readInt32BE(60) : undefined
}
