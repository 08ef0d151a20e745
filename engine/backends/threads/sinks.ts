// Where the last stage's records go, in each kind of pass.
import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sampleText } from '../../datasets/sample-text.ts'
import { PREVIEW_RECORDS } from '../../model/request-limits.ts'
import type { Consumer } from './rdd/cursor.ts'
import { Fingerprint } from './probes/fingerprint.ts'
import type { OrderProbe } from './probes/order-probe.ts'
import { isObject } from './probes/closed-resource.ts'
import { hashRecord, takeOpaque } from './probes/record-hash.ts'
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

/** A worker runs one pass that hashes, and takes its partitions in order, so it need only keep its first few. */
let previewed = 0
/** Hashing a record again costs as much as the first time, so after a task's first records only some are checked. */
const CHECK_STRIDE = 64

/** Hashes the output. With `order` it also traces it, and with `file` it writes it down. */
export class HashingSink implements Sink {
  /** A record was changed after it had been given. */
  sawReuse = false
  private earlier: object | undefined
  /** As numbers: V8 caches the texts of numbers, and that cache would count as the job's heap. */
  private readonly earlierHash = new Int32Array(2)
  private readonly preview: string[] = []
  private readonly fingerprint = new Fingerprint()
  private readonly counters: Float64Array
  private readonly order: OrderProbe | undefined
  private readonly file: FileSink | undefined

  constructor(counters: Float64Array, order?: OrderProbe, file?: FileSink) {
    this.counters = counters
    this.order = order
    this.file = file
  }

  accept(record: unknown): void {
    this.order?.gave(record)
    if (this.earlier) this.checkEarlier(this.earlier)
    const [hash, given] = [hashRecord(record), this.counters[Slot.recordsOut]]
    this.fingerprint.add(hash)
    if (this.order && isObject(record) && (given < CHECK_STRIDE || given % CHECK_STRIDE === 0)) {
      this.earlier = record
      this.earlierHash.set(hash)
    }
    if (previewed < PREVIEW_RECORDS) this.keep(record)
    if (this.file) this.file.accept(record)
    else this.counters[Slot.recordsOut]++
  }

  private checkEarlier(record: object): void {
    this.earlier = undefined
    const [hash, before] = [hashRecord(record), this.earlierHash]
    // An iterator inside a record is used up by hashing it, which is no change of the job's.
    this.sawReuse ||= (hash[0] !== before[0] || hash[1] !== before[1]) && !holdsIterator(record, 0)
  }

  private keep(record: unknown): void {
    previewed++
    this.preview.push(sampleText(record) ?? '…')
  }

  finish(): OutputTrace {
    this.file?.finish()
    return {
      records: this.counters[Slot.recordsOut],
      hash: this.fingerprint.hash,
      preview: this.preview,
      opaque: takeOpaque(),
      ...(this.order?.finish() ?? { given: 0, points: { index: [], input: [], arrival: [] }, traced: false }),
    }
  }
}

function holdsIterator(value: unknown, depth: number): boolean {
  if (!isObject(value) || depth > 4) return false
  return 'next' in value
    ? typeof value.next === 'function'
    : Object.values(value).some((item) => holdsIterator(item, depth + 1))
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
  private readonly write: (record: unknown) => string

  constructor(counters: Float64Array, path: string, write: (record: unknown) => string) {
    this.write = write
    this.counters = counters
    this.path = path
  }

  accept(record: unknown): void {
    this.text += `${this.write(record)}\n`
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
