import type { ReadOptions } from '../model/read-options.ts'
import { readSample } from './csv/sample.ts'
import { contentName, isPartName } from './file-names.ts'
import type { SourceFile } from './format.ts'
import { parquet } from './parquet/parquet-format.ts'
import { headText, withEncoding } from './text/encoding.ts'
import { isPlainTable } from './text/plain-table.ts'
import { utf8Blocks } from './text/utf8-blocks.ts'
import { refuseCompressed, refuseForeign } from './unsupported.ts'
import { xlsx } from './xlsx/xlsx-format.ts'

export type FormatName = NonNullable<ReadOptions['format']>

const JSON_NAME = /\.(json|jsonl|ndjson|jsonlines|geojson)$/i
const LOG_NAME = /\.(log|out|err|md|markdown|rst)(\.[\d-]+)?$/i
const TEXT_NAME = /\.(txt|text)$|^[^.]*$/i
const OBJECTS = /^(\[\s*)*\{\s*"([^"\\\n]|\\.)*"\s*:/
const VALUES = /^(\[\s*)+("[^"\n]*"|-?[\d.]+|null)\s*,/

export interface Choice {
  format: FormatName
  warnings: string[]
}

function holdsTable(file: SourceFile, options: ReadOptions): Promise<boolean> {
  return withEncoding(file, options.encoding, async (encoding) =>
    isPlainTable(await readSample(utf8Blocks(file, encoding), 0)),
  )
}

/** What the file's content shows it to be or, where that is not certain, its name. */
export async function detectFormat(file: SourceFile, options: ReadOptions): Promise<Choice> {
  const sure = (format: FormatName): Choice => ({ format, warnings: [] })
  const table = (flag: string): Choice => ({
    format: 'csv',
    warnings: [
      `${file.name} holds delimited text, so it was read as a table. If it is not one, use ${flag}.`,
    ],
  })
  refuseCompressed(file, options.format)
  if (options.format) return sure(options.format)
  if (!file.compression && parquet.accepts(file)) return sure('parquet')
  if (!file.compression && xlsx.accepts(file)) return sure('xlsx')

  const name = contentName(file.name)
  const start = (await headText(file)).trimStart().replace('\x1e', '')
  const isLog = LOG_NAME.test(name)
  const isText = isLog || TEXT_NAME.test(name)
  refuseForeign(file, isText ? '' : start)
  if (options.records !== undefined || OBJECTS.test(start) || (!isText && VALUES.test(start)))
    return sure('json')
  if (options.delimiter !== undefined) return sure('csv')
  if (JSON_NAME.test(name)) {
    return /^[[{]/.test(start) || !(await holdsTable(file, options)) ? sure('json') : table('--format json')
  }
  if (!isText || options.header !== undefined) return sure('csv')
  // Spark names its CSV parts .csv, so any other is from saveAsTextFile, or from Hive.
  if (isLog || (isPartName(name) && !start.includes('\x01'))) return sure('text')
  return (await holdsTable(file, options)) ? table('--format text') : sure('text')
}
