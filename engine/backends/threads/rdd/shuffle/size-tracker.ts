const SAMPLED_ITEMS = 8
const SAMPLED_ENTRIES = 64
const MAX_DEPTH = 6
const SLOT_BYTES = 8

/** A rough size of a value in V8's heap. Long collections are judged by a few of their items. */
function sizeOf(value: unknown, depth: number): number {
  if (typeof value === 'string') return 24 + value.length
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH) return 0
  if (ArrayBuffer.isView(value)) return 100 + value.byteLength
  if (value instanceof Map || value instanceof Set) {
    const [first] = value
    return 200 + value.size * (32 + sizeOf(first, depth + 1))
  }
  const items = Array.isArray(value) ? value : Object.values(value)
  // An array that grew by `push` has room for half as much again.
  const spare = Array.isArray(value) ? 1.5 : 1
  return 48 + items.length * (spare * SLOT_BYTES + meanSize(items, SAMPLED_ITEMS, depth + 1))
}

function meanSize(items: readonly unknown[], samples: number, depth: number): number {
  const taken = Math.min(samples, items.length)
  let bytes = 0
  for (let i = 0; i < taken; i++) bytes += sizeOf(items[Math.floor((i * items.length) / taken)], depth)
  return taken === 0 ? 0 : bytes / taken
}

/**
 * Says when a growing collection has passed its budget. It estimates the size afresh after every 10% more
 * updates, so it is cheap, and gives the same answer in every pass.
 */
export class SizeTracker {
  private updates = 0
  private due = 1
  private readonly budgetBytes: number

  constructor(budgetBytes: number) {
    this.budgetBytes = budgetBytes
  }

  /** `latest` is the entry just updated: most likely a hot key, which an even sample would miss. */
  isOver(entries: readonly unknown[], latest: unknown): boolean {
    if (++this.updates < this.due) return false
    this.due = Math.ceil(this.updates * 1.1)
    const bytes = entries.length * (48 + meanSize(entries, SAMPLED_ENTRIES, 0))
    if (Math.max(bytes, sizeOf(latest, 0)) <= this.budgetBytes) return false
    this.updates = 0
    this.due = 1
    return true
  }
}
