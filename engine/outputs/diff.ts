// Compares two outputs of any size in bounded memory. Records that match by position are passed over; the rest go
// to disk in buckets by content, and each bucket is matched up alone.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { OutputDifference, RecordAt } from '../model/output-difference.ts'
import { MB } from '../model/units.ts'
import { jvmHash } from '../datasets/keys/keys.ts'
import { finalise } from '../datasets/keys/murmur.ts'
import { differingFields, FieldBalance, withoutFields } from './fields.ts'
import { LineBuckets, linesOf } from './lines.ts'
import { groupOf, roundingGap, type Skeleton, skeletonOf, toleranceFor } from './rounding.ts'

export interface DiffRequest {
  /** Files of JSON lines, in collected order. */
  baseline: string[]
  variant: string[]
  inputRecords: number
  /** An empty folder to work in. */
  folder: string
  /** After this long it gives the first differences by position, and no counts. */
  patienceMs: number
  /** Fields to leave out of the comparison. */
  ignored?: string[]
  bucketBytes?: number
}

const SHOWN = 5
const MAX_RECORD_LENGTH = 1000
const BUCKET_BYTES = 8 * MB

/** Keeps the records with the lowest positions, and counts all. */
class Firsts {
  count = 0
  records: RecordAt[] = []

  add(position: number, line: string, count = 1): void {
    this.count += count
    if (this.records.length === SHOWN && position > this.records[SHOWN - 1].position) return
    const record = line.length > MAX_RECORD_LENGTH ? `${line.slice(0, MAX_RECORD_LENGTH)}…` : line
    this.records = [...this.records, { position, record }]
      .sort((a, b) => a.position - b.position)
      .slice(0, SHOWN)
  }
}

const wholeOf = ({ records }: Firsts): string[] =>
  records.flatMap(({ record }) => (record.endsWith('…') ? [] : record))
const named = (fields: string[]): string[] | undefined => (fields.length > 0 ? fields : undefined)

/** Equal records, held once: how many more the baseline has than the variant, and where each side first had one. */
interface Held {
  line: string
  skeleton: Skeleton
  surplus: number
  positions: [number?, number?]
}

class Matcher {
  readonly rounding = { records: 0, largestRelative: 0 }
  readonly unmatched = [new Firsts(), new Firsts()]
  readonly fields = new FieldBalance()
  private readonly tolerance: number

  constructor(tolerance: number) {
    this.tolerance = tolerance
  }

  matches(a: Skeleton, b: Skeleton, records: number): boolean {
    const gap = roundingGap(a, b, this.tolerance)
    if (gap) {
      this.rounding.records += records
      this.rounding.largestRelative = Math.max(this.rounding.largestRelative, gap)
    }
    return gap !== undefined
  }

  matchUp(entries: Iterable<string>): void {
    const byText = new Map<string, Held>()
    for (const entry of entries) {
      const [side, split] = [Number(entry[0]), entry.indexOf(' ')]
      const line = entry.slice(split + 1)
      let held = byText.get(line)
      if (!held) byText.set(line, (held = { line, skeleton: skeletonOf(line), surplus: 0, positions: [] }))
      held.surplus += side === 0 ? 1 : -1
      held.positions[side] ??= Number(entry.slice(1, split))
    }
    const groups = new Map<string, Held[]>()
    for (const held of byText.values()) {
      if (held.surplus === 0) continue
      const group = groupOf(held.skeleton, this.tolerance)
      if (!groups.get(group)?.push(held)) groups.set(group, [held])
    }
    for (const group of groups.values()) this.settle(group)
  }

  /** In order of size, a record's partner within rounding is the nearest one left on the other side. */
  private settle(group: Held[]): void {
    const bySize = ({ skeleton: a }: Held, { skeleton: b }: Held): number =>
      a.numbers.reduce((order, x, i) => order || x - b.numbers[i], 0)
    const open: Held[] = []
    for (const held of group.sort(bySize)) {
      for (let at = open.length - 1; at >= Math.max(0, open.length - 64) && held.surplus !== 0; at--) {
        const other = open[at]
        const records = Math.min(Math.abs(held.surplus), Math.abs(other.surplus))
        if (held.surplus * other.surplus >= 0 || !this.matches(held.skeleton, other.skeleton, records))
          continue
        other.surplus += Math.sign(held.surplus) * records
        held.surplus -= Math.sign(held.surplus) * records
        if (other.surplus === 0) open.splice(at, 1)
      }
      if (held.surplus !== 0) open.push(held)
    }
    for (const { line, surplus, positions } of open) {
      const side = surplus > 0 ? 0 : 1
      this.unmatched[side].add(positions[side] ?? 0, line, Math.abs(surplus))
      this.fields.add(line, surplus)
    }
  }
}

export function diffOutputs(request: DiffRequest): OutputDifference {
  const { baseline, variant, folder, ignored = [], bucketBytes = BUCKET_BYTES } = request
  const deadline = performance.now() + request.patienceMs
  const tolerance = toleranceFor(request.inputRecords)
  const bytes = [...baseline, ...variant].reduce((sum, path) => sum + statSync(path).size, 0)
  const count = Math.max(1, Math.ceil(bytes / bucketBytes))
  const buckets = new LineBuckets(join(folder, 'bucket'), count)
  const matcher = new Matcher(tolerance)
  const byPosition = [new Firsts(), new Firsts()]
  const uncounted = (): OutputDifference => ({
    first: { baseline: byPosition[0].records, variant: byPosition[1].records },
    fields: named(differingFields(wholeOf(byPosition[0]), wholeOf(byPosition[1]))),
    sameOrder: false,
  })

  const readers = [linesOf(baseline), linesOf(variant)]
  for (let position = 0; ; position++) {
    const lines = readers
      .map((reader) => reader.next().value)
      .map((line) => line && withoutFields(line, ignored))
    if (lines[0] === lines[1]) {
      if (lines[0] === undefined) break
      continue
    }
    const [a, b] = lines.map((line) => (line === undefined ? undefined : skeletonOf(line)))
    if (a && b && matcher.matches(a, b, 1)) continue
    for (const [side, skeleton] of [a, b].entries()) {
      const line = lines[side]
      if (!skeleton || line === undefined) continue
      byPosition[side].add(position, line)
      buckets.add(
        (finalise(jvmHash(groupOf(skeleton, tolerance)), 0) >>> 0) % count,
        `${side}${position} ${line}`,
      )
    }
    if (performance.now() > deadline) {
      for (const reader of readers) reader.return(undefined)
      return uncounted()
    }
  }
  for (let bucket = 0; bucket < count; bucket++) {
    if (byPosition[0].count > 0 && performance.now() > deadline) return uncounted()
    matcher.matchUp(buckets.read(bucket))
  }

  const [missing, extra] = matcher.unmatched
  return {
    onlyInBaseline: missing.count,
    onlyInVariant: extra.count,
    ...(missing.count + extra.count > 0 && { first: { baseline: missing.records, variant: extra.records } }),
    // Where one side lacks records, every field differs, and naming them says nothing.
    ...(missing.count === extra.count && missing.count > 0 && { fields: named(matcher.fields.differing) }),
    ...(matcher.rounding.records > 0 && { rounding: matcher.rounding }),
    sameOrder: byPosition[0].count === missing.count && byPosition[1].count === extra.count,
  }
}
