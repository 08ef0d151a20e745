import { crc32 } from 'node:zlib'
import { SaxesParser } from 'saxes'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { InputError } from '../../model/errors.ts'
import { formatBytes } from '../../model/units.ts'
import type { SourceFile } from '../format.ts'
import { quoted } from '../messages.ts'

/** For a sheet or the shared strings, which are streamed. */
export const MAX_STREAMED_BYTES = 8 * 1024 ** 3
/** For a part that is held in memory, and for any one run of text. */
const MAX_HELD_BYTES = 64 * 1024 ** 2
/** Sheets shrink 5 to 30 times; deflate can reach 1,000. */
const MAX_RATIO = 200

export type Attributes = Record<string, string | undefined>

/** Names come without their prefix, which makes strict and transitional workbooks look alike. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void
  close?(name: string): void
  text?(text: string): void
  progress?(fraction: number): void
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1)
}

function keyOf(path: string): string {
  return path.replace(/^\//, '').toLowerCase()
}

function encodingOf(start: Buffer): string {
  if (start[0] === 0xff || start[1] === 0) return 'utf-16le'
  if (start[0] === 0xfe || start[0] === 0) return 'utf-16be'
  return /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1', 0, 100))?.[1] ?? 'utf-8'
}

export function damaged(fileName: string, cause: string): InputError {
  return new InputError(`${fileName} is damaged or cut short (${cause}). Copy it or save it again.`)
}

/** The zip archive of a workbook, whose parts are XML. */
export class Archive {
  readonly fileName: string
  private readonly zip: ZipFile
  private readonly entries = new Map<string, Entry>()

  private constructor(fileName: string, zip: ZipFile) {
    this.fileName = fileName
    this.zip = zip
  }

  static open(file: SourceFile): Promise<Archive> {
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => reject(damaged(file.name, quoted(error.message)))
      yauzl.open(file.path, { autoClose: false }, (error, zip) => {
        if (error) return fail(error)
        const archive = new Archive(file.name, zip)
        zip.on('entry', (entry: Entry) => archive.entries.set(keyOf(entry.fileName), entry))
        zip.on('end', () => resolve(archive))
        zip.on('error', (failure: Error) => {
          zip.close()
          fail(failure)
        })
      })
    })
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path))
  }

  close(): void {
    this.zip.close()
  }

  async parse(path: string, handler: XmlHandler, mostBytes = MAX_HELD_BYTES): Promise<void> {
    const entry = this.entries.get(keyOf(path))
    if (!entry) throw damaged(this.fileName, `it lacks ${quoted(path)}`)
    if (entry.isEncrypted())
      throw new InputError(`${this.fileName} is protected by a password. Save a copy without one.`)
    // yauzl fails an entry that outgrows its stated size, so this check cannot be got around.
    const limit = Math.min(mostBytes, Math.max(MAX_HELD_BYTES, entry.compressedSize * MAX_RATIO))
    if (entry.uncompressedSize > limit) {
      throw new InputError(
        `${this.fileName}: ${quoted(path)} unpacks to ${formatBytes(entry.uncompressedSize)}, ` +
          `and the limit for it is ${formatBytes(limit)}. Save the sheet as CSV.`,
      )
    }
    try {
      await this.stream(entry, handler)
    } catch (error) {
      if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error
      throw damaged(this.fileName, `in ${quoted(path)}: ${quoted((error as Error).message)}`)
    }
  }

  private async stream(entry: Entry, handler: XmlHandler): Promise<void> {
    const blocks = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
      this.zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream))),
    )
    let done = 0
    let lastTagAt = 0
    const parser = new SaxesParser({ position: false })
    parser.on('opentag', ({ name, attributes }) => {
      lastTagAt = done
      handler.open(localName(name), attributes as Attributes)
    })
    parser.on('closetag', ({ name }) => handler.close?.(localName(name)))
    parser.on('text', (text) => handler.text?.(text))
    parser.on('cdata', (text) => handler.text?.(text))

    let decoder: InstanceType<typeof TextDecoder> | undefined
    let checksum = 0
    for await (const block of blocks) {
      decoder ??= new TextDecoder(encodingOf(block), { fatal: true })
      checksum = crc32(block, checksum)
      parser.write(decoder.decode(block, { stream: true }))
      done += block.length
      if (done - lastTagAt > MAX_HELD_BYTES) {
        const limit = formatBytes(MAX_HELD_BYTES)
        throw new InputError(`${this.fileName} has a cell of over ${limit}, which is the limit. Shorten it.`)
      }
      handler.progress?.(done / entry.uncompressedSize)
    }
    parser.close()
    if (checksum !== entry.crc32) throw new Error('it does not match its checksum')
  }
}
