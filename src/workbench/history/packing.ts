// A large log's comparison is a hundred megabytes of JSON, which is never held whole on its way to the history.
import { gunzipSync, gzipSync } from 'node:zlib'
import type { Comparison } from '../../../engine/model/comparison.ts'

const TASKS_AT_ONCE = 200
const PIECE_LENGTH = 512 * 1024
const NESTING = ['runs', 'stages', 'tasks']

/** JSON in pieces. `key` names the list in this object that leads to the tasks. */
function* pieces(holder: object, [key, ...deeper]: string[]): Generator<string> {
  const { [key]: list, ...rest } = holder as Record<string, object[]>
  yield `${JSON.stringify(rest).slice(0, -1)},"${key}":[`
  for (let at = 0; at < list.length; at += deeper.length > 0 ? 1 : TASKS_AT_ONCE) {
    if (at > 0) yield ','
    if (deeper.length > 0) yield* pieces(list[at], deeper)
    else yield JSON.stringify(list.slice(at, at + TASKS_AT_ONCE)).slice(1, -1)
  }
  yield ']}'
}

/** One character outside Latin-1 would make V8 hold the whole document at two bytes for each. */
function inAscii(json: string): string {
  return json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function packed(comparison: Comparison): Buffer {
  const members: Buffer[] = []
  let text = ''
  for (const piece of pieces(comparison, NESTING)) {
    if ((text += inAscii(piece)).length < PIECE_LENGTH) continue
    members.push(gzipSync(text, { level: 1 }))
    text = ''
  }
  return Buffer.concat([...members, gzipSync(text, { level: 1 })])
}

export function unpacked(gzip: Buffer): string {
  return gunzipSync(gzip, { chunkSize: PIECE_LENGTH }).toString()
}
