// The engine's own `map` variant with every probe off: nothing is counted, timed or observed. Each message runs it once.
import { pathToFileURL } from 'node:url'
import { parentPort, workerData } from 'node:worker_threads'
import { openRows } from '../../../engine/datasets/row-reader.ts'
import { deriveVariant } from '../../../engine/backends/threads/job/derived-variants.ts'
import { drain, END } from '../../../engine/backends/threads/rdd/cursor.ts'
import { datasetNode } from '../../../engine/backends/threads/rdd/partition-layout.ts'
import { Rdd } from '../../../engine/backends/threads/rdd/rdd.ts'

const job = await import(pathToFileURL(workerData.job).href)
const reader = openRows(workerData.dataset)

class Rows {
  offset = 0
  held = 0
  start: number
  end: number

  constructor(start: number, end: number) {
    this.start = start
    this.end = end
  }

  pull() {
    return this.offset < this.held || this.advance() ? reader.row(this.offset++) : END
  }

  advance() {
    if ((this.start += this.held) === this.end) return false
    this.held = reader.load(this.start, this.end)
    this.offset = 0
    return true
  }
}

const sink = {
  last: undefined as unknown,
  accept(record: unknown) {
    this.last = record
  },
}

parentPort!.on('message', ([start, end]: number[]) => {
  const variant = deriveVariant('map', job)(new Rdd(datasetNode(1)), {
    setup: job.setup,
    teardown: job.teardown,
  } as never)
  const task = { open: () => new Rows(start, end), counted: (_: unknown, f: unknown) => f }
  void drain(Rdd.nodeOf(variant as Rdd<unknown>, 'map').compute(0, task as never), sink)
  parentPort!.postMessage(sink.last !== undefined)
})
