// Apart from the schema, so that workers can read them without loading zod.
export const LIMITS = { partitions: 100_000, workers: 256, repeats: 10_000, heapLimitMb: 1_048_576 }
