// Looks into outputs whose hashes differ. A variant is compared with itself before it is compared with another.
import { isOnlyRounding, reusesRecords, sameHashes } from '../analysis/output.ts'
import type { OutputDifference } from '../model/output-difference.ts'
import type { Variation } from '../model/run.ts'
import { differingFields } from '../outputs/fields.ts'
import type { Pass, Session } from './backend.ts'
import type { VariantPasses } from './variant-passes.ts'

const MIN_MATCHING_MS = 20_000

function hashesOf(a: Pass | undefined, b: Pass | undefined): ReturnType<typeof sameHashes> {
  return sameHashes(a?.output?.fingerprint, b?.output?.fingerprint, a?.output?.records === b?.output?.records)
}

/** A preview's long records are cut short, and are then no JSON. */
const wholeLines = (pass: Pass | undefined): string[] =>
  pass?.output?.preview?.filter((line) => !line.endsWith('…')) ?? []

export class OutputChecker {
  private readonly captures = new Map<VariantPasses, Pass | undefined>()
  private readonly session: Session

  constructor(session: Session) {
    this.session = session
  }

  private async captureOf(variant: VariantPasses): Promise<Pass | undefined> {
    if (!this.session.difference) return undefined
    if (!this.captures.has(variant)) this.captures.set(variant, await variant.runForOutput('capture'))
    return this.captures.get(variant)
  }

  private async match(
    a: Pass | undefined,
    b: Pass | undefined,
    ignored: string[],
    leftMs: number,
  ): Promise<OutputDifference | undefined> {
    if (!a || !b) return undefined
    const timeoutMs = Math.max(MIN_MATCHING_MS, leftMs)
    // Cancel, or a full disk. Neither should cost the comparison what it has measured.
    return this.session.difference?.(a, b, { ignored, timeoutMs }).catch(() => undefined)
  }

  /** Runs the variant again, and notes how its output varies, if it does. */
  async checkRepeats(variant: VariantPasses, willBeMatched: boolean): Promise<void> {
    const { inspection } = variant
    const again =
      (willBeMatched && (await this.captureOf(variant))) || (await variant.runForOutput('fingerprint'))
    const hashes = hashesOf(inspection, again)
    if (hashes === 'reordered') variant.varies = { records: false, fields: [] }
    if (hashes !== 'different') return
    const count = inspection?.output?.records !== again?.output?.records
    const [first, second] = [await this.captureOf(variant), await variant.runForOutput('capture')]
    variant.varies = await this.variationOf(first, second, variant, count)
    await second?.release?.()
  }

  private async variationOf(
    first: Pass | undefined,
    second: Pass | undefined,
    variant: VariantPasses,
    count: boolean,
  ): Promise<Variation | undefined> {
    const difference = await this.match(first, second, [], variant.leftMs)
    if (isOnlyRounding(difference) && !count)
      return difference?.sameOrder ? undefined : { records: false, fields: [] }
    // A clock that counts seconds can stand still between the two captures, and not since the inspection pass.
    const fields = difference?.first
      ? difference.fields
      : differingFields(wholeLines(variant.inspection), wholeLines(first))
    const differsInCount = count || first?.output?.records !== second?.output?.records
    const named = differsInCount ? [] : (fields ?? [])
    const rest = named.length > 0 ? await this.match(first, second, named, variant.leftMs) : difference
    // Fields explain the variation only if nothing else differs once they are set aside.
    return { records: true, fields: rest?.first ? [] : named, count: differsInCount || undefined }
  }

  /** Gives nothing when either could not run again in its time, or when chance leaves nothing to compare. */
  async difference(a: VariantPasses, b: VariantPasses): Promise<OutputDifference | undefined> {
    const varying = [a, b].flatMap(({ varies }) => (varies?.records ? varies : []))
    if (varying.some(({ fields }) => fields.length === 0)) return undefined
    const ignored = [...new Set(varying.flatMap(({ fields }) => fields))]
    const first = await this.captureOf(a)
    const found = await this.match(
      first,
      first && (await this.captureOf(b)),
      ignored,
      Math.min(a.leftMs, b.leftMs),
    )
    return found && { ...found, ignored: ignored.length > 0 ? ignored : undefined }
  }

  /** By variant, what differs from the output of the first. */
  async check(variants: VariantPasses[]): Promise<(OutputDifference | undefined)[]> {
    const [baseline] = variants
    const reusing = variants.filter((variant) => reusesRecords(variant.toRun()))
    const reuses = (variant: VariantPasses): boolean => reusing.includes(variant)
    const differing = variants.filter((variant) => {
      const hashes = hashesOf(baseline.inspection, variant.inspection)
      return hashes === 'different' || (hashes !== 'unknown' && reuses(variant) !== reuses(baseline))
    })
    for (const variant of variants.filter(({ inspection }) => inspection?.output?.records)) {
      // Two variants with the very same output have shown that it repeats.
      const hasTwin = variants.some(
        (other) => other !== variant && hashesOf(variant.inspection, other.inspection) === 'identical',
      )
      const willBeMatched = differing.includes(variant) || (variant === baseline && differing.length > 0)
      if (!hasTwin && !reuses(variant)) await this.checkRepeats(variant, willBeMatched)
    }
    const differences: (OutputDifference | undefined)[] = []
    for (const variant of variants)
      differences.push(differing.includes(variant) ? await this.difference(baseline, variant) : undefined)
    return differences
  }

  async close(): Promise<void> {
    for (const capture of this.captures.values()) await capture?.release?.()
    this.captures.clear()
  }
}
