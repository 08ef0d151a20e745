import { createReadStream } from 'node:fs'
import { InputError } from '../../model/errors.ts'
import type { Format, SourceFile } from '../format.ts'

const ZIP = 'PK\x03\x04'
/** The container of Excel 97 workbooks, and of newer ones that have a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0'
const ENCRYPTED_STREAM = Buffer.from('EncryptedPackage', 'utf16le')

function startsWith(file: SourceFile, magic: string): boolean {
  return file.head.toString('latin1', 0, magic.length) === magic
}

async function isEncrypted(file: SourceFile): Promise<boolean> {
  // Names lie in 128-byte entries, so none spans two blocks.
  for await (const block of createReadStream(file.path))
    if ((block as Buffer).includes(ENCRYPTED_STREAM)) return true
  return false
}

/** One sheet of an Excel workbook. It also takes the workbooks that it cannot read, to say what to do. */
export const xlsx: Format = {
  accepts: (file) => startsWith(file, ZIP) || startsWith(file, COMPOUND_FILE),
  async decode(file, context) {
    if (startsWith(file, ZIP)) return (await import('./read-sheet.ts')).readSheet(file, context)
    if (!startsWith(file, COMPOUND_FILE))
      throw new InputError(
        `${file.name} is not an xlsx workbook. If it is of another kind, name that with --format.`,
      )
    throw new InputError(
      (await isEncrypted(file))
        ? `${file.name} is protected by a password. Open it, and save a copy without one.`
        : `${file.name} is an Excel 97 workbook (.xls) or another old Office file, which Partscope cannot read. Save it as .xlsx or CSV.`,
    )
  },
}
