// A hand-written loop over a range of the stored columns, with no engine and no probe. Each message runs it once.
import { pathToFileURL } from 'node:url'
import { parentPort, workerData } from 'node:worker_threads'
import { openRows } from '../../../engine/datasets/row-reader.ts'

const { setup, transform, teardown } = await import(pathToFileURL(workerData.job).href)
const reader = openRows(workerData.dataset)
const sink: { last?: unknown } = {}

function window(rows: number): void {
  for (let i = 0; i < rows; i++) {
    if (!setup) {
      sink.last = transform(reader.row(i))
      continue
    }
    const resource = setup()
    sink.last = transform(reader.row(i), resource)
    teardown(resource)
  }
}

parentPort!.on('message', ([start, end]: number[]) => {
  for (let held; start < end; start += held) window((held = reader.load(start, end)))
  parentPort!.postMessage(sink.last !== undefined)
})
