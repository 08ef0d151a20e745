import { mkdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import * as z from 'zod'
import { replaceFile } from './whole-file.ts'

/** What the window remembers between starts. Spark's settings are not here, since they may be secret. */
export const preferencesSchema = z
  .object({
    /** Newest first. */
    recent: z.array(z.object({ kind: z.enum(['job', 'dataset']), path: z.string() })).max(20),
    settings: z.record(z.string(), z.number()),
    spark: z.object({ master: z.string(), sparkSubmit: z.string() }),
    exportExtension: z.string(),
    window: z.object({
      x: z.number(),
      y: z.number(),
      width: z.number(),
      height: z.number(),
      isMaximized: z.boolean(),
    }),
  })
  .partial()

export type Preferences = z.infer<typeof preferencesSchema>

/** Nothing here is worth an error: a file that cannot be read or written only means the defaults. */
export class PreferenceFile {
  private readonly path: string

  constructor(path: string) {
    this.path = path
  }

  read(): Preferences {
    try {
      return preferencesSchema.parse(JSON.parse(readFileSync(this.path, 'utf8')))
    } catch {
      return {}
    }
  }

  change(part: Preferences): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true })
      replaceFile(this.path, JSON.stringify({ ...this.read(), ...part }), { flush: false })
    } catch {
      return
    }
  }
}
