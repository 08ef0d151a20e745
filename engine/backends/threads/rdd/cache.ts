// A cached partition is serialised into the pass's folder, where any worker can read it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterReading, type Cursor, DeferredCursor } from './cursor.ts'
import type { RddNode } from './node.ts'
import { type BlockFile, blocksByBucket, type TaskScope } from './task-scope.ts'
import { renamePatiently } from '../../../processes/held-files.ts'

const POLL_MS = 1

function claim(path: string): boolean {
  try {
    writeFileSync(`${path}.claimed`, '', { flag: 'wx' })
    return true
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    return false
  }
}

/** Waits without a promise, so that the rows after it can still be read with a plain `for`. */
function waitFor(path: string, task: TaskScope): void {
  const never = new Int32Array(new SharedArrayBuffer(4))
  while (!existsSync(path)) {
    // The task that claimed it may have failed.
    task.stopIfAborted()
    Atomics.wait(never, 0, 0, POLL_MS)
  }
}

export function cache(parent: RddNode): RddNode {
  const node: RddNode = {
    operator: 'cache',
    partitions: parent.partitions,
    partitioner: parent.partitioner,
    parents: [parent],
    site: new Error(),
    compute(partition, task) {
      // The blocks themselves are in this folder too, as `cache-WORKER-N`, so the name must differ from those.
      const path = join(task.folder, `cache-index-${task.idOf(node)}-${partition}`)
      const read = (use: 'cache' | 'spill'): Cursor => {
        const file = JSON.parse(readFileSync(path, 'utf8')) as BlockFile
        return task.follow(task.readBlocks(blocksByBucket([file]).get(0) ?? [], use))
      }
      // The first task to want the partition computes it, whole, and any other waits for that.
      return new DeferredCursor(() => {
        if (!claim(path)) {
          waitFor(path, task)
          return read('cache')
        }
        const writer = task.writeBlocks('cache')
        return afterReading(
          task.open(parent, partition, node),
          { accept: (record) => writer.write(0, record, task.origin()) },
          () => {
            writeFileSync(`${path}.new`, JSON.stringify(writer.finish()))
            renamePatiently(`${path}.new`, path)
            // Read back as a spill is: this task has already counted these records as its input.
            return read('spill')
          },
        )
      })
    },
  }
  return node
}
