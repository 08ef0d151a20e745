// No kept library reads ORC in Node, so the user's own Spark decodes it, once, into the cache.
import { basename, join } from 'node:path'
import { InputError } from '../../model/errors.ts'
import { type Listing, listFolder } from '../folder/listing.ts'
import type { DecodeContext, SourceFile } from '../format.ts'
import { redescribe } from '../store/add-warnings.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { clearAwayNow } from '../../processes/held-files.ts'

/** A CSV can start with these letters too. */
export const isOrc = ({ head, name }: SourceFile): boolean =>
  head.toString('latin1', 0, 3) === 'ORC' && (/\.orc$/i.test(name) || head.includes(0))

export async function readOrc(
  path: string,
  context: DecodeContext,
  readFolder: (path: string, listing: Listing, context: DecodeContext) => Promise<StoredDataset>,
): Promise<StoredDataset> {
  const name = basename(path)
  if (!context.orcToParquet) throw new InputError(`${name} is ORC, which only Spark can decode.`)
  const copy = join(context.folder, 'parquet', name)
  try {
    await context.orcToParquet(path, copy, context.options.rowsLimit)
    const dataset = await readFolder(copy, listFolder(copy), context)
    return redescribe(dataset, { path, files: undefined, detected: { table: 'orc' } })
  } finally {
    clearAwayNow(join(context.folder, 'parquet'))
  }
}
