// Where the last stage's records go, in each kind of pass.
import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { toJsonText } from '../../datasets/json-text.ts'
import { sampleText } from '../../datasets/sample-text.ts'
import { PREVIEW_RECORDS } from '../../model/request-limits.ts'
import type { Consumer } from './rdd/cursor.ts'
import { Fingerprint } from './probes/fingerprint.ts'
import type { OrderProbe } from './probes/order-probe.ts'
import { hashRecord } from './probes/record-hash.ts'
import type { OutputTrace } from './protocol.ts'
import { Slot } from './shared-state.ts'

export interface Sink extends Consumer {
  finish(): OutputTrace | undefined
}

export class CountingSink implements Sink {
  /** Keeps the record reachable, or V8 could skip building it and time a job that does nothing. */
  last: unknown
  private readonly counters: Float64Array

  constructor(counters: Float64Array) {
    this.counters = counters
  }

  accept(record: unknown): void {
    this.last = record
    this.counters[Slot.recordsOut]++
  }

  finish(): undefined {
    return undefined
  }
}

/** A worker runs one inspection pass, and takes its partitions in order, so it need only keep its first few. */
let previewed = 0

export class InspectingSink implements Sink {
  private readonly preview: string[] = []
  private readonly fingerprint = new Fingerprint()
  private readonly counters: Float64Array
  private readonly order: OrderProbe

  constructor(counters: Float64Array, order: OrderProbe) {
    this.counters = counters
    this.order = order
  }

  accept(record: unknown): void {
    this.order.gave(record)
    this.fingerprint.add(hashRecord(record))
    if (previewed < PREVIEW_RECORDS) this.keep(record)
    this.counters[Slot.recordsOut]++
  }

  private keep(record: unknown): void {
    previewed++
    this.preview.push(sampleText(record) ?? '…')
  }

  finish(): OutputTrace {
    return {
      records: this.counters[Slot.recordsOut],
      hash: this.fingerprint.hash,
      preview: this.preview,
      ...this.order.finish(),
    }
  }
}

/** For a task whose result goes to the driver. */
export class KeepingSink implements Sink {
  readonly kept: unknown[] = []

  accept(record: unknown): void {
    this.kept.push(record)
  }

  finish(): undefined {
    return undefined
  }
}

const FLUSH_LENGTH = 64 * 1024

export function outputPath(folder: string, partition: number): string {
  return join(folder, `output-${partition}`)
}

/** Writes one JSON value a line. A task with no output leaves no file. */
export class FileSink implements Sink {
  private text = ''
  private file: number | undefined
  private readonly counters: Float64Array
  private readonly path: string

  constructor(counters: Float64Array, path: string) {
    this.counters = counters
    this.path = path
  }

  accept(record: unknown): void {
    this.text += `${toJsonText(record)}\n`
    this.counters[Slot.recordsOut]++
    if (this.text.length >= FLUSH_LENGTH) this.flush()
  }

  private flush(): void {
    writeFileSync((this.file ??= openSync(this.path, 'w')), this.text)
    this.text = ''
  }

  finish(): undefined {
    if (this.text) this.flush()
    if (this.file !== undefined) closeSync(this.file)
    return undefined
  }
}
