import { closeSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs'
import { InputError } from '../model/errors.ts'
import type { SourceFile } from './format.ts'
import { compressionOf, MAX_RATIO, unpackedBlocks } from './text/unpacked-blocks.ts'

const HEAD_BYTES = 4096

/** Runs `action`, and words a failure of the file system for the user. */
export function reading<T>(path: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw new InputError(`${path}: no such file. Check the path.`)
    const cause = code === 'EACCES' || code === 'EPERM' ? 'permission denied' : message
    throw new InputError(`${path} cannot be read: ${cause}. Check that you can open it.`)
  }
}

export function statSource(path: string): BigIntStats {
  const stats = reading(path, () => statSync(path, { bigint: true }))
  if (stats.isFile() || stats.isDirectory()) return stats
  throw new InputError(`${path} is a pipe or a device. Save its data to a file first.`)
}

/** ctime as well, because a copy or an unpacked archive can restore mtime. */
export function versionOf(stats: BigIntStats): string {
  return [stats.size, stats.mtimeNs, stats.ctimeNs].join()
}

function readHead(path: string): Buffer {
  const file = openSync(path, 'r')
  try {
    const head = Buffer.alloc(HEAD_BYTES)
    return head.subarray(0, readSync(file, head, 0, HEAD_BYTES, 0))
  } finally {
    closeSync(file)
  }
}

async function unpackHead(file: SourceFile): Promise<Buffer> {
  let head = Buffer.alloc(0)
  let size = 0
  for await (const { bytes, fraction } of unpackedBlocks(file)) {
    if (head.length < HEAD_BYTES) head = Buffer.concat([head, bytes.subarray(0, HEAD_BYTES - head.length)])
    size += bytes.length
    // What starts like a bomb is unpacked further, to meet the limit before any time goes into parsing.
    if (size >= HEAD_BYTES && size < (fraction * file.bytes * MAX_RATIO) / 4) break
  }
  return head
}

export async function openSource(path: string, name: string, bytes: number): Promise<SourceFile> {
  const file: SourceFile = { path, name, bytes, head: reading(path, () => readHead(path)) }
  const compression = compressionOf(file)
  return compression ? { ...file, compression, head: await unpackHead({ ...file, compression }) } : file
}
