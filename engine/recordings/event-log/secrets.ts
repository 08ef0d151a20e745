// A log holds every setting of its application, keys and passwords among them, and none of those may be kept.
import type { Fields } from './events.ts'

const BEARS_ON_SPEED =
  /^spark\.(default\.parallelism|(driver|executor)\.(cores|instances|memory\w*|pyspark\.memory)|task\.cpus|memory\.|speculation|dynamicAllocation\.|python\.worker\.(memory|reuse)|sql\.(shuffle\.partitions|adaptive\.|codegen\.|files\.|autoBroadcast|execution\.arrow\.))/
const HARMLESS_VALUE = /^(true|false|-?\d{1,12}(\.\d+)?\s?([kmgt]i?b?|b|ms|s|min)?)$/i
const SECRET_NAME =
  /secret|passw|pwd|token|credential|auth|signature|sas\b|(access|account|api|private)[._-]?key|\.key\b/i
/** Shorter values would be found in innocent text. */
const SHORTEST_SECRET = 4
const HIDDEN = '[hidden]'

export class Secrets {
  readonly settings: Record<string, string> = {}
  private readonly values = new Set<string>()

  /** Keeps the settings that are safe by both name and value, and remembers the secret ones so as to hide them. */
  learn(properties: Fields, keep: boolean): void {
    for (const [name, value] of Object.entries(properties)) {
      if (typeof value !== 'string') continue
      if (SECRET_NAME.test(name)) {
        if (value.length >= SHORTEST_SECRET && !/^(true|false)$/i.test(value)) this.values.add(value)
      } else if (keep && BEARS_ON_SPEED.test(name) && HARMLESS_VALUE.test(value)) this.settings[name] = value
    }
  }

  /** For names and error texts, into which an address or a setting may have been copied. */
  hide(text: string): string {
    for (const value of this.values) text = text.replaceAll(value, HIDDEN)
    return text
      .replace(/(:\/\/)[^/\s@]+@/g, `$1${HIDDEN}@`)
      .replace(
        /((?:secret|password|passwd|pwd|token|signature|sig|credential|key)["']?\s?(?:=|->|:)\s?["']?)[^\s&;,"')]+/gi,
        `$1${HIDDEN}`,
      )
  }
}
