// A large log's comparison is a hundred megabytes of JSON, which is never held whole on its way to the history.
import { gunzipSync, gzipSync } from 'node:zlib'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Stage } from '../../../engine/model/run.ts'
import { blockOf } from '../../../engine/model/task-blocks.ts'

/** A stage with fewer tasks is stored as plain JSON. */
const TASKS_IN_A_BLOCK = 500
const PIECE_LENGTH = 512 * 1024

/** An object's JSON in pieces, with a list under `name` as its last member. */
function* withList<Item>(
  rest: object,
  name: string,
  items: Item[],
  piecesOf: (item: Item) => Iterable<string>,
): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"${name}":[`
  for (const [at, item] of items.entries()) {
    if (at > 0) yield ','
    yield* piecesOf(item)
  }
  yield ']}'
}

function stagePieces(stage: Stage): Iterable<string> {
  const { tasks, ...rest } = stage
  if (tasks.length < TASKS_IN_A_BLOCK) return [JSON.stringify(stage)]
  const starts = Array.from(
    { length: Math.ceil(tasks.length / TASKS_IN_A_BLOCK) },
    (_, n) => n * TASKS_IN_A_BLOCK,
  )
  return withList(rest, 'taskBlocks', starts, (at) => [
    JSON.stringify(blockOf(tasks.slice(at, at + TASKS_IN_A_BLOCK))),
  ])
}

function pieces({ runs, ...rest }: Comparison): Iterable<string> {
  return withList(rest, 'runs', runs, ({ stages, ...run }) => withList(run, 'stages', stages, stagePieces))
}

/** One character outside Latin-1 would make V8 hold the whole document at two bytes for each. */
function inAscii(json: string): string {
  return json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function packed(comparison: Comparison): Buffer {
  const members: Buffer[] = []
  let text = ''
  for (const piece of pieces(comparison)) {
    if ((text += inAscii(piece)).length < PIECE_LENGTH) continue
    members.push(gzipSync(text, { level: 1 }))
    text = ''
  }
  return Buffer.concat([...members, gzipSync(text, { level: 1 })])
}

export function unpacked(gzip: Buffer): string {
  return gunzipSync(gzip, { chunkSize: PIECE_LENGTH }).toString()
}
