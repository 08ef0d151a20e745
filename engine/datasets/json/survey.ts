import { END, OPEN_ARRAY, OPEN_OBJECT, type JsonCursor } from './json-cursor.ts'
import { eachArray, eachItem } from './json-walk.ts'

/** Of each kind, as an object keyed by id can hold millions. */
const MAX_ARRAYS = 50

export interface FoundArray {
  path: string
  items: number
  holds: 'objects' | 'arrays' | 'scalars'
}

/** The outline of a file's first value. */
export interface Survey {
  firstByte: number
  isOneLine: boolean
  isOnlyValue: boolean
  hasScalars: boolean
  arrays: FoundArray[]
}

export async function survey(cursor: JsonCursor): Promise<Survey> {
  const firstByte = await cursor.next()
  const firstLine = cursor.line
  const arrays: FoundArray[] = []
  const counts = { objects: 0, arrays: 0, scalars: 0 }
  let hasScalars = false
  async function array(path: string): Promise<void> {
    const found: FoundArray = { path, items: 0, holds: 'scalars' }
    await eachItem(cursor, (byte) => {
      found.items++
      if (byte === OPEN_OBJECT) found.holds = 'objects'
      else if (byte === OPEN_ARRAY && found.holds === 'scalars') found.holds = 'arrays'
    })
    if (counts[found.holds]++ < MAX_ARRAYS) arrays.push(found)
  }
  if (firstByte !== END) await eachArray(cursor, { array, scalar: () => (hasScalars = true) })
  const isOneLine = cursor.line === firstLine
  return { firstByte, isOneLine, isOnlyValue: (await cursor.next()) === END, hasScalars, arrays }
}

/** The arrays that may be a wrapper's records. A list of tags or a bounding box is no rival to objects. */
export function likelyRecords({ arrays, hasScalars }: Survey): FoundArray[] {
  const objects = arrays.filter(({ holds }) => holds === 'objects')
  if (objects.length > 0) return objects
  const rows = arrays.filter(({ holds }) => holds === 'arrays')
  return rows.length > 0 ? rows : arrays.length === 1 && !hasScalars ? arrays : []
}
