import { closeSync, openSync } from 'node:fs'
import type { Task } from '../../../model/run.ts'
import { CallTimer } from '../probes/call-timer.ts'
import { roundMs } from '../shared-state.ts'

/** What one task has moved to and from disk, and the files it has open for that. */
export class BlockTraffic {
  readonly shuffle = { readBytes: 0, writeRecords: 0, writeBytes: 0 }
  spilledBytes = 0
  /** Reading, decoding and writing, timed whole. */
  ms = 0
  /** Encoding, which happens record by record. */
  readonly encoding = new CallTimer()
  /** Records carry their origins only in the inspection pass, so that the timed pass's bytes are the data's alone. */
  readonly tracing: boolean
  shuffled = false
  private readonly files = new Set<number>()

  constructor(tracing: boolean) {
    this.tracing = tracing
  }

  open(path: string, flags: 'r' | 'w'): number {
    const file = openSync(path, flags)
    this.files.add(file)
    return file
  }

  close(file: number): void {
    this.files.delete(file)
    closeSync(file)
  }

  finish(runMs: number, readRecords: number): Pick<Task, 'shuffle' | 'spilledBytes' | 'shuffleMs'> {
    for (const file of this.files) this.close(file)
    return {
      ...((this.shuffled || this.spilledBytes > 0) && {
        shuffleMs: roundMs(Math.min(runMs, this.ms + this.encoding.ms)),
      }),
      ...(this.shuffled && { shuffle: { readRecords, ...this.shuffle } }),
      ...(this.spilledBytes > 0 && { spilledBytes: this.spilledBytes }),
    }
  }
}
