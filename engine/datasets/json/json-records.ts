import type { Detected } from '../../model/dataset.ts'
import { InputError } from '../../model/errors.ts'
import { countOf } from '../../model/units.ts'
import { contentName, isPartName } from '../file-names.ts'
import { atLine, quoted } from '../messages.ts'
import type { Emit, RecordReader, TextSource } from '../record-file.ts'
import { END, JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from './json-cursor.ts'
import { eachArray, eachItem, eachValue } from './json-walk.ts'
import { likelyRecords, survey, type FoundArray, type Survey } from './survey.ts'

const MAX_NAMED = 10

async function withCursor<T>(source: TextSource, use: (cursor: JsonCursor) => Promise<T>): Promise<T> {
  const cursor = new JsonCursor(source.blocks(), source.file.name)
  try {
    return await use(cursor)
  } finally {
    await cursor.close()
  }
}

function listed(arrays: FoundArray[]): string {
  const named = arrays
    .slice(0, MAX_NAMED)
    .map(({ path, items }) => `${quoted(path)} (${countOf(items, 'item')})`)
  return named.join(', ') + (arrays.length > MAX_NAMED ? ' and more' : '')
}

/** The path of the array of records, which is empty for the file itself. Undefined when each value is one. */
function choosePath({ file: { name }, options, warnings }: TextSource, outline: Survey): string | undefined {
  const { firstByte, isOnlyValue, isOneLine, arrays } = outline
  if (options.records !== undefined) return options.records
  if (firstByte === OPEN_ARRAY) {
    if (isOnlyValue || options.format === 'json') return ''
    if (arrays[0].holds === 'objects') {
      warnings.push(
        `${name} holds several arrays, and each was read as one record. To join their items, use --format json.`,
      )
    }
  }
  if (firstByte !== OPEN_OBJECT || !isOnlyValue) return undefined
  const isNamedLines = isPartName(name) || /\.(jsonl|ndjson|jsonlines)$/i.test(contentName(name))
  if (isNamedLines && isOneLine && options.format !== 'json') return undefined

  const likely = likelyRecords(outline)
  if (likely.length > 1) {
    throw new InputError(
      `${name} has several arrays that can be its records: ${listed(likely)}. Choose one with --records, or use --format jsonl to read the whole object as one record.`,
    )
  }
  if (likely.length === 0) {
    const remedy =
      arrays.length > 0
        ? `--records can choose an array in it: ${listed(arrays)}.`
        : 'For more, save it as an array of objects.'
    warnings.push(`${name} is one object, and was read as one record. ${remedy}`)
    return undefined
  }
  // GeoJSON names its records, and a wrapper with nothing else in it loses nothing.
  if (likely[0].path !== 'features' && (outline.hasScalars || arrays.length > 1)) {
    warnings.push(
      `${name}: the records are the array ${listed(likely)}, and the rest is left out. Use --records for another array, or --format jsonl for the whole object as one record.`,
    )
  }
  return likely[0].path
}

/** False when the file has no array at `path`. */
async function readAt(source: TextSource, path: string | undefined, emit: Emit): Promise<boolean> {
  return withCursor(source, async (cursor) => {
    const { file, warnings } = source
    const take = (): void => emit(cursor.parse(), cursor.decimals)
    let found = 0
    let lineWithout = 0
    const array = (here: string): Promise<void> => {
      if (here === path) found++
      return eachItem(cursor, here === path ? take : () => cursor.parse())
    }
    if (path === undefined) await eachValue(cursor, take)
    // Saved pages of an API are several wrappers, one after another.
    while ((await cursor.next()) !== END) {
      const [before, line] = [found, cursor.line]
      await eachArray(cursor, { array })
      if (found === before) lineWithout ||= line
    }
    if (found > 0 && lineWithout > 0) {
      const text =
        'this value lacks the array of records, so it was left out, as was any other like it. --format jsonl keeps every value.'
      warnings.push(atLine(file.name, lineWithout, text))
    }
    if (cursor.repeatedKeyWarning) warnings.push(cursor.repeatedKeyWarning)
    return path === undefined || found > 0
  })
}

/** JSON and JSON Lines. Names do not tell them apart, so a first pass looks at the file's first value. */
export const readJson: RecordReader = async (source, emit): Promise<Detected> => {
  const { file, options } = source
  const isLines = options.format === 'jsonl' && options.records === undefined
  const outline = isLines ? undefined : await withCursor(source, survey)
  const path = outline && choosePath(source, outline)
  const arrays = outline?.arrays.filter((array) => array.path !== '') ?? []
  if (!(await readAt(source, path, emit)) && outline?.firstByte !== END) {
    const choices = arrays.length > 0 ? `It has ${listed(arrays)}.` : 'Leave the option out.'
    throw new InputError(`--records: ${file.name} has no array at ${quoted(path ?? '')}. ${choices}`)
  }
  const hasChoice = arrays.length > 0 && (outline?.isOnlyValue || path)
  return {
    format: path === undefined ? 'jsonl' : 'json',
    ...(path && { records: path }),
    ...(hasChoice && { recordPaths: arrays.map((array) => array.path) }),
  }
}
