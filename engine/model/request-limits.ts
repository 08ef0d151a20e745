// Apart from the schema, so that workers can read them without loading zod.
export const LIMITS = {
  partitions: 100_000,
  workers: 256,
  repeats: 10_000,
  batchSize: 10_000_000,
  heapLimitMb: 1_048_576,
}

export const PREVIEW_RECORDS = 20

/** Workers default to the machine's cores, up to `maxWorkers`. */
export const DEFAULTS = {
  partitions: 8,
  maxWorkers: 8,
  batchSize: 100,
  budgetSeconds: 30,
  sparkBudgetSeconds: 300,
  sweepRepeats: 5,
}
