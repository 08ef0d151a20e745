import { MAX_DEPTH } from './exact-parser.ts'
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  END,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PENDING,
  QUOTE,
} from './json-cursor.ts'
import type { JsonCursor } from './json-cursor.ts'

/** Called when the cursor has scanned a value, with that value's first byte. */
export type OnValue = (firstByte: number) => void

/** Goes through the values that follow one another to the end of the file. */
export async function eachValue(cursor: JsonCursor, onValue: OnValue): Promise<void> {
  for (let byte; (byte = cursor.peek()) !== END;) {
    if (byte === PENDING || !cursor.scan()) await cursor.fill()
    else onValue(byte)
  }
}

/** Goes through the array that opens at the cursor. */
export async function eachItem(cursor: JsonCursor, onValue: OnValue): Promise<void> {
  cursor.skip()
  if ((await cursor.next()) === CLOSE_ARRAY) return cursor.skip()
  for (let wantsItem = true; ;) {
    const byte = cursor.peek()
    if (byte === PENDING) await cursor.fill()
    else if (!wantsItem) {
      if (byte !== COMMA && byte !== CLOSE_ARRAY) throw cursor.expected('a comma or ]')
      cursor.skip()
      if (byte === CLOSE_ARRAY) return
      wantsItem = true
    } else if (byte === END || byte === CLOSE_ARRAY || byte === COMMA) throw cursor.expected('a value')
    else if (!cursor.scan()) await cursor.fill()
    else {
      onValue(byte)
      wantsItem = false
    }
  }
}

export interface Visitor {
  /** Must pass the array, with `eachItem`. */
  array(path: string): Promise<void>
  scalar?(): void
}

/** Goes through one value, and visits each array that only objects lead to. */
export async function eachArray(cursor: JsonCursor, visitor: Visitor, keys: string[] = []): Promise<void> {
  const first = await cursor.next()
  if (first === OPEN_ARRAY) return visitor.array(keys.join('.'))
  if (first !== OPEN_OBJECT) {
    await cursor.value()
    return visitor.scalar?.()
  }
  if (keys.length === MAX_DEPTH) {
    throw cursor.error(`values nest more than ${MAX_DEPTH} deep, which is the limit. Flatten them.`)
  }
  cursor.skip()
  if ((await cursor.next()) === CLOSE_OBJECT) return cursor.skip()
  for (;;) {
    if ((await cursor.next()) !== QUOTE) throw cursor.expected('a key in quotes')
    const key = (await cursor.value()) as string
    if ((await cursor.next()) !== COLON) throw cursor.expected('a colon')
    cursor.skip()
    await eachArray(cursor, visitor, [...keys, key])
    const byte = await cursor.next()
    if (byte !== COMMA && byte !== CLOSE_OBJECT) throw cursor.expected('a comma or }')
    cursor.skip()
    if (byte === CLOSE_OBJECT) return
  }
}
