import { toJsonText } from '../../../datasets/json-text.ts'
import type { Task } from '../../../model/run.ts'
import type { ReadingLines } from '../job/syntax.ts'
import type { Cursor } from '../rdd/cursor.ts'
import { FrequentKeys } from '../rdd/shuffle/frequent-keys.ts'
import type { PassEvent } from '../protocol.ts'
import type { HeapProbe } from './heap-probe.ts'
import { PartitionProbe } from './partition-probe.ts'
import { type RunningStep, SiteTallies } from './site-tallies.ts'

const KEYS_COUNTED = 500
const MAX_KEY_LENGTH = 200

/** What the inspection pass learns of one task beyond its heap and its output: the evidence for findings. */
export class TaskEvidence {
  readonly sites = new SiteTallies()
  private readonly probes: { step: number; probe: PartitionProbe }[] = []
  private keys: FrequentKeys | undefined
  private readonly heap: HeapProbe
  private readonly setups: () => number
  private readonly lines: ReadingLines

  constructor(heap: HeapProbe, lines: ReadingLines, setups: () => number) {
    this.lines = lines
    this.heap = heap
    this.setups = setups
  }

  /** A function that is called for each record, noting that it runs. No operator gives it more than two arguments. */
  forEachRecord<F>(api: string, f: F): F {
    const { sites } = this
    const step: RunningStep = { api, inRecordFunction: true, records: 0 }
    return function (a: unknown, b: unknown) {
      sites.step = step
      step.records++
      const call = f as (a: unknown, b?: unknown) => unknown
      return arguments.length === 1 ? call(a) : call(a, b)
    } as F
  }

  watchPartition(step: number, api: string, input: Cursor): PartitionProbe {
    const { heap, lines, setups, sites } = this
    const probe = new PartitionProbe(input, { api, heap, lines, setups, enter: (one) => (sites.step = one) })
    this.probes.push({ step, probe })
    return probe
  }

  countKeys(input: Cursor, keyOf: (record: unknown) => unknown): Cursor {
    const keys = (this.keys ??= new FrequentKeys(KEYS_COUNTED))
    const pull = (): unknown => {
      const record = input.pull()
      if (typeof record !== 'symbol') keys.add(keyOf(record))
      return record
    }
    return { pull }
  }

  finish(partition: number, emit: (event: PassEvent) => void): Pick<Task, 'held' | 'hotKey'> {
    let held: Task['held']
    for (const { step, probe } of this.probes) {
      const { held: found, reread, misplaced } = probe.finish()
      if (found && found.bytes >= (held?.bytes ?? 0)) held = { ...found, step }
      if (reread !== undefined)
        emit({ type: 'misuse', misuse: { kind: 'reread', partition, step, stack: reread } })
      if (misplaced > 0)
        emit({ type: 'misuse', misuse: { kind: 'misplaced-keys', partition, step, records: misplaced } })
    }
    const [top] = this.keys?.top(1) ?? []
    const hotKey = top && {
      key: toJsonText(top.key).slice(0, MAX_KEY_LENGTH),
      records: top.count,
      exact: this.keys?.exact ?? false,
    }
    return { ...(held && { held }), ...(hotKey && { hotKey }) }
  }
}
