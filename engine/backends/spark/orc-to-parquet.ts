import { once } from 'node:events'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { InputError } from '../../model/errors.ts'
import { startTree } from '../../processes/process-tree.ts'
import { findSpark } from './submit/find-spark.ts'

const SETTINGS = {
  'spark.ui.enabled': 'false',
  'spark.driver.host': '127.0.0.1',
  'spark.eventLog.enabled': 'false',
  'spark.sql.parquet.datetimeRebaseModeInWrite': 'CORRECTED',
  'spark.sql.parquet.int96RebaseModeInWrite': 'CORRECTED',
}

/** Hadoop takes the path in an address as it stands, and reads these characters in a source as a pattern. */
const addressOf = (path: string): string => decodeURIComponent(pathToFileURL(path).href)

export async function orcToParquet(
  appFolder: string,
  source: string,
  target: string,
  rowsLimit?: number,
): Promise<void> {
  const name = basename(source)
  const install = await findSpark(undefined).catch((error: Error) => {
    throw new InputError(`${name} is ORC, which Partscope has your Spark decode. ${error.message}`)
  })
  const words = [
    ...[
      '--master',
      'local[2]',
      ...Object.entries(SETTINGS).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
    ],
    join(appFolder, 'engine', 'probes', 'python', 'orc_to_parquet.py'),
    addressOf(source).replace(/[[\]{}*?]/g, '\\$&'),
    addressOf(target),
    // One more row tells whether the limit cut anything off.
    String(rowsLimit ? rowsLimit + 1 : 0),
  ]
  const child = startTree(install.sparkSubmit, words, { ...process.env, ...install.env })
  let log = ''
  for (const pipe of [child.stdout, child.stderr])
    pipe?.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-1e6)))
  const [code] = (await once(child, 'close')) as [number | null]
  if (code !== 0)
    throw new InputError(
      `Spark could not read ${name} as ORC: ${
        log
          .match(/[\w.]*(Exception|Error): .*/g)
          ?.at(-1)
          ?.slice(0, 400) ?? 'it gave no reason'
      }`,
    )
}
