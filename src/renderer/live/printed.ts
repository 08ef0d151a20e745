import type { PrintSource } from '../../../engine/model/live.ts'

const MAX_PRINTERS = 300
const MAX_PRINTERS_OF_A_VARIANT = 50
const MAX_CHARACTERS_EACH = 4000

export interface Printer extends PrintSource {
  key: string
  text: string
  leftOutCharacters: number
}

/** What a job printed, by who printed it. It keeps the start of each, so one noisy task hides no other. */
export class Printed {
  /** From tasks that came after the limit was reached. */
  leftOutCharacters = 0
  private readonly byKey = new Map<string, Printer>()
  private readonly counts = new Map<string | undefined, number>()

  add(text: string, { variant, stage, partition }: PrintSource = {}): void {
    const key = JSON.stringify([variant, stage, partition])
    let printer = this.byKey.get(key)
    if (!printer) {
      const count = this.counts.get(variant) ?? 0
      if (count >= MAX_PRINTERS_OF_A_VARIANT || this.byKey.size >= MAX_PRINTERS) {
        this.leftOutCharacters += text.length
        return
      }
      this.counts.set(variant, count + 1)
      this.byKey.set(key, (printer = { key, variant, stage, partition, text: '', leftOutCharacters: 0 }))
    }
    const kept = text.slice(0, MAX_CHARACTERS_EACH - printer.text.length)
    printer.text += kept
    printer.leftOutCharacters += text.length - kept.length
  }

  /** The driver, then each variant's tasks in order. */
  printers(): (Printer & { label: string })[] {
    const all = [...this.byKey.values()]
    const variants = [undefined, ...this.counts.keys()]
    const hasStages = all.some(({ stage }) => stage)
    return all
      .sort(
        (a, b) =>
          variants.indexOf(a.variant) - variants.indexOf(b.variant) ||
          (a.stage ?? -1) - (b.stage ?? -1) ||
          (a.partition ?? -1) - (b.partition ?? -1),
      )
      .map((printer) => {
        const { variant, stage, partition } = printer
        const parts = [
          variant ?? 'driver',
          hasStages && stage !== undefined && `stage ${stage}`,
          partition !== undefined && `partition ${partition}`,
        ]
        return { ...printer, label: parts.filter((part) => part !== false).join(' · ') }
      })
  }
}
