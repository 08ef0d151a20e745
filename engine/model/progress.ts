/** What the engine is doing now. Sent several times a second. */
export type Progress =
  | { phase: 'starting'; name: string; fraction?: undefined }
  | {
      phase: 'loading'
      name: string
      rows: number
      /** What `rows` counts, if not rows. */ unit?: string
      /** 0 to 1, where known. */ fraction?: number
    }
  | {
      phase: 'running'
      variant: string
      /** An unchanged script has only one. */
      pass: 'warm-up' | 'inspection' | 'timed' | 'output' | 'only'
      /** Timed passes that this variant has finished. */
      repeat: number
      /** Of this pass, 0 to 1. */
      fraction: number
      /** Of all passes of all variants. With `isBound`, the time is what the budgets still allow, and no estimate. */
      whole?: { fraction: number; leftMs: number; isBound: boolean }
      /** In a sweep: which of its settings this is, from 0. */
      point?: { index: number; count: number }
    }
