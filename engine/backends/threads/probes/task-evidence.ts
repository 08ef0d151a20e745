import { toJsonText } from '../../../datasets/json-text.ts'
import type { Task } from '../../../model/run.ts'
import type { Cursor } from '../rdd/cursor.ts'
import { FrequentKeys } from '../rdd/shuffle/frequent-keys.ts'
import type { PassEvent } from '../protocol.ts'
import type { HeapProbe } from './heap-probe.ts'
import { PartitionProbe } from './partition-probe.ts'

const KEYS_COUNTED = 500
const MAX_KEY_LENGTH = 200

/** What the inspection pass learns of one task beyond its heap and its output: the evidence for findings. */
export class TaskEvidence {
  private readonly probes: { step: number; probe: PartitionProbe }[] = []
  private keys: FrequentKeys | undefined
  private readonly heap: HeapProbe
  private readonly setups: () => number

  constructor(heap: HeapProbe, setups: () => number) {
    this.heap = heap
    this.setups = setups
  }

  watchPartition(step: number, input: Cursor): PartitionProbe {
    const probe = new PartitionProbe(input, this.heap, this.setups)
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
      if (reread) emit({ type: 'misuse', misuse: { kind: 'reread', partition, step, stack: reread } })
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
