import { basename } from 'node:path'
import { InputError } from '../../model/errors.ts'
import type { DecodeContext } from '../format.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import type { TableKind } from './table-kind.ts'

export async function readTable(
  path: string,
  kind: TableKind,
  context: DecodeContext,
): Promise<StoredDataset> {
  try {
    return await (
      kind === 'delta' ? (await import('./delta.ts')).readDelta : (await import('./iceberg.ts')).readIceberg
    )(path, context)
  } catch (error) {
    // A log is JSON of a known shape, and any other fails as it is walked.
    if (!(error instanceof SyntaxError || error instanceof TypeError || error instanceof URIError))
      throw error
    throw new InputError(
      `The log of the table ${basename(path)} is damaged (${error.message.slice(0, 200)}). Copy the whole table again.`,
    )
  }
}
