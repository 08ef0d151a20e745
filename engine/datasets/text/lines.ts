import { errorAt } from '../messages.ts'
import type { RecordReader } from '../record-file.ts'
import { MAX_RECORD_BYTES } from '../store/layout.ts'

/** One string for each line, with the line ends that Spark's `textFile` knows. */
export const readLines: RecordReader = async ({ file, blocks }, emit) => {
  let line = 1
  let rest = ''
  let restBytes = 0
  let afterCr = false
  for await (const { bytes } of blocks()) {
    if (bytes.length === 0) continue
    const pieces = bytes.toString('utf8', afterCr && bytes[0] === 10 ? 1 : 0).split(/\r\n|\n|\r/)
    afterCr = bytes.at(-1) === 13
    restBytes += Buffer.byteLength(pieces[0])
    if (restBytes > MAX_RECORD_BYTES) {
      throw errorAt(file.name, line, 'a line of more than 64 MB, which is the limit. Check --format.')
    }
    pieces[0] = rest + pieces[0]
    rest = pieces.pop()!
    if (pieces.length > 0) restBytes = Buffer.byteLength(rest)
    for (const piece of pieces) emit(piece)
    line += pieces.length
  }
  if (rest !== '') emit(rest)
  return { format: 'text' }
}
