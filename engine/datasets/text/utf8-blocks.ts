import { isUtf8 } from 'node:buffer'
import { closeSync, openSync, readSync } from 'node:fs'
import { InputError } from '../../model/errors.ts'
import type { SourceFile } from '../format.ts'
import { type Block, unpackedBlocks } from './unpacked-blocks.ts'

const BLOCK_BYTES = 256 * 1024
export type { Block }

const UTF8_MARK = Buffer.from('\ufeff')
/** In UTF-8 read as Latin-1: one character, or else one stray byte. */
export const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g

/** UTF-8 in which any byte that does not fit is Windows-1252, as after edits in two programs. */
export const MIXED_UTF8 = 'utf-8+windows-1252'

/** Bytes that are not text in the encoding they were read with. */
export class Undecodable extends Error {}

export async function* rawBlocks(file: SourceFile): AsyncGenerator<Block> {
  if (file.compression) return yield* unpackedBlocks(file)
  const descriptor = openSync(file.path, 'r')
  try {
    const buffer = Buffer.allocUnsafeSlow(Math.min(BLOCK_BYTES, file.bytes + 4096))
    const [start, end] = file.range ?? [0, Infinity]
    for (
      let at = start, count;
      (count = readSync(descriptor, buffer, 0, Math.min(buffer.length, end - at), at)) > 0;
    ) {
      at += count
      yield {
        bytes: buffer.subarray(0, count),
        fraction: Math.min(1, (at - start) / (Math.min(end, file.bytes) - start)),
      }
    }
  } finally {
    closeSync(descriptor)
  }
}

export interface Decoder {
  write(bytes: Buffer): Buffer
  end(): Buffer
}

function refuse(): never {
  throw new Undecodable()
}

function mendStrayBytes(bytes: Buffer, decodeStray: (byte: Buffer) => string): Buffer {
  const mended = bytes.toString('latin1').replace(NON_ASCII, (text) => {
    const character = Buffer.from(text, 'latin1')
    return isUtf8(character) ? text : Buffer.from(decodeStray(character)).toString('latin1')
  })
  return Buffer.from(mended, 'latin1')
}

/** Passes valid bytes through, but holds back a character that may go on in the next block. */
function utf8Decoder(onInvalid: (bytes: Buffer) => Buffer): Decoder {
  let held = Buffer.alloc(0)
  const checked = (bytes: Buffer): Buffer => (isUtf8(bytes) ? bytes : onInvalid(bytes))
  return {
    write(block) {
      const bytes = held.length > 0 ? Buffer.concat([held, block]) : block
      let end = bytes.length
      while (end > 0 && end > bytes.length - 3 && (bytes[end - 1] & 0xc0) === 0x80) end--
      end = bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length
      held = Buffer.from(bytes.subarray(end))
      return checked(bytes.subarray(0, end))
    },
    end: () => checked(held),
  }
}

export function isUtf8Name(encoding: string): boolean {
  return /^utf[-_]?8$/i.test(encoding)
}

export async function decoderFor(encoding: string): Promise<Decoder> {
  if (isUtf8Name(encoding)) return utf8Decoder(refuse)
  const iconv = (await import('iconv-lite')).default
  if (encoding === MIXED_UTF8) {
    return utf8Decoder((bytes) => mendStrayBytes(bytes, (stray) => iconv.decode(stray, 'windows-1252')))
  }
  if (!iconv.encodingExists(encoding) || /^(base64|hex)$/i.test(encoding)) {
    throw new InputError(
      `--encoding: ${encoding} is not known. Use a name such as utf-8, utf-16le, windows-1252 or shift_jis.`,
    )
  }
  const decoder = iconv.getDecoder(encoding)
  let held = ''
  return {
    write(bytes) {
      const text = held + decoder.write(bytes)
      // Half of a surrogate pair has no UTF-8 form.
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : ''
      return Buffer.from(held ? text.slice(0, -1) : text)
    },
    end: () => Buffer.from(held + (decoder.end() ?? '')),
  }
}

/** The file as valid UTF-8 without a byte-order mark, so that parsers know one encoding only. */
export async function* utf8Blocks(file: SourceFile, encoding: string): AsyncGenerator<Block> {
  const decoder = await decoderFor(encoding)
  let atStart = true
  for await (const block of rawBlocks(file)) {
    let bytes = decoder.write(block.bytes)
    while (atStart && bytes.subarray(0, 3).equals(UTF8_MARK)) bytes = bytes.subarray(3)
    atStart &&= bytes.length === 0
    yield { bytes, fraction: block.fraction }
  }
  yield { bytes: decoder.end(), fraction: 1 }
}
