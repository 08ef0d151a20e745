import { constants, createGunzip } from 'node:zlib'
import { Readable } from 'node:stream'
import type { Codec } from './codec.ts'

/** No codec of Spark's, but Databricks rolls its logs with it, and people pack them with it. */
export const gzip: Codec = {
  name: 'gzip',
  magic: Buffer.from([0x1f, 0x8b]),
  decode(reader) {
    // A file that is cut short still gives what it holds, and its unfinished last line tells the rest.
    const gunzip = createGunzip({ chunkSize: 256 * 1024, finishFlush: constants.Z_SYNC_FLUSH })
    return Readable.from(reader.rest())
      .on('error', (error) => gunzip.destroy(error))
      .pipe(gunzip)
  },
}
