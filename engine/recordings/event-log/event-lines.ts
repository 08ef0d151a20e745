// From a log's bytes to its events. Most of those bytes are of no use here, and are never parsed.
import { InputError } from '../../model/errors.ts'
import { MB } from '../../model/units.ts'
import { type Fields, fields, Nonsense } from './events.ts'

const LF = 10
const MAX_LINE_BYTES = 256 * MB
const START = '{"Event":"'
const TASK_END = 'SparkListenerTaskEnd'
// A quote inside a JSON string is escaped, so neither of these can be part of one.
const ACCUMULABLES = '"Accumulables":['
const AFTER_ACCUMULABLES = ']},"Task '
const METRICS = ',"Task Metrics":'
const HEAP = /,"Task Executor Metrics":\{"JVMHeapMemory":\d+/

/** A task's accumulables repeat its metrics at several times their length. Of its executor's metrics, which follow, only the heap is kept. */
function withoutAccumulables(line: string): string {
  const start = line.indexOf(ACCUMULABLES) + ACCUMULABLES.length
  const end = line.indexOf(AFTER_ACCUMULABLES, start)
  if (start < ACCUMULABLES.length || end < 0) return line
  const metrics = line.indexOf(METRICS, end)
  if (metrics < 0) return line.slice(0, start) + line.slice(end)
  const heap = HEAP.exec(line.slice(end, end + 80))?.[0]
  return `${line.slice(0, start)}]}${heap ? `${heap}}` : ''}${line.slice(metrics)}`
}

export class EventLines {
  lines = 0
  events = 0
  /** Lines that are not an event, and the first of them. */
  readonly unreadable = { count: 0, line: 0 }
  private pending: Buffer[] = []
  private pendingBytes = 0
  private readonly name: string
  private readonly handlers: Map<string, (event: Fields) => void>

  constructor(name: string, handlers: Record<string, (event: Fields) => void>) {
    this.name = name
    this.handlers = new Map(Object.entries(handlers))
  }

  push(block: Buffer): void {
    const end = block.lastIndexOf(LF) + 1
    if (end > 0) {
      const text = (
        this.pending.length > 0
          ? Buffer.concat([...this.pending, block.subarray(0, end)])
          : block.subarray(0, end)
      ).toString()
      for (let start = 0, next; (next = text.indexOf('\n', start)) >= 0; start = next + 1)
        this.line(text.slice(start, next))
      this.pending = []
      this.pendingBytes = 0
    }
    if (end < block.length) this.pending.push(block.subarray(end))
    if ((this.pendingBytes += block.length - end) > MAX_LINE_BYTES) {
      throw new InputError(
        `${this.name}, line ${this.lines + 1}: over 256 MB long, which is the limit for an event.`,
      )
    }
  }

  /** Gives whether the file ended in the middle of an event. */
  endFile(): boolean {
    const [last, { count, line }] = [Buffer.concat(this.pending).toString(), this.unreadable]
    this.pending = []
    this.pendingBytes = 0
    if (last) this.line(last)
    const isCut = this.unreadable.count > count
    Object.assign(this.unreadable, { count, line })
    return isCut
  }

  private line(raw: string): void {
    this.lines++
    const line = raw.trim()
    if (line === '') return
    const type =
      line.startsWith(START) && line.endsWith('}')
        ? line.slice(START.length, line.indexOf('"', START.length))
        : undefined
    if (type && !this.handlers.has(type)) return void this.events++
    let event: Fields = {}
    try {
      event = fields(JSON.parse(type === TASK_END ? withoutAccumulables(line) : line))
    } catch {
      // Counted below.
    }
    if (typeof event.Event !== 'string') return this.leaveOut()
    this.events++
    try {
      this.handlers.get(event.Event)?.(event)
    } catch (error) {
      if (!(error instanceof Nonsense)) throw error
      this.leaveOut()
    }
  }

  private leaveOut(): void {
    this.unreadable.line ||= this.lines
    this.unreadable.count++
  }
}
